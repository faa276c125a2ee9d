import type { StopEvent } from '../../types/hooks.ts';
import { editedFiles } from '../client/edits.ts';
import { formatFiles } from '../feedback/format.ts';
import { isFirstStop } from '../feedback/turn.ts';
import { isFile, isInside, realPath } from '../io/files.ts';
import type { Job } from './runtime/job.ts';

export const formatEditedFiles: Job<StopEvent> = {
  name: 'Formatting',
  enabledBy: 'formatOnStop',
  run(event, { host, memory, warn }) {
    if (!isFirstStop(event, memory, 'format')) return undefined;
    const projectDir = realPath(host.projectDir);
    const files = editedFiles(memory)
      .map(realPath)
      .filter((file) => isFile(file) && isInside(projectDir, file));
    for (const problem of formatFiles(files, { ...host, projectDir })) warn(problem);
    return undefined;
  },
};
