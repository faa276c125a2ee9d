import { dirname } from 'node:path';
import type { BeforeEditEvent } from '../../types/hooks.ts';
import { editedFiles, editedPath } from '../client/edits.ts';
import { askGit } from '../git/repository.ts';
import { lossesOf } from '../guards/rescue/losses.ts';
import { realPath, stampOf } from '../io/files.ts';
import type { Job } from './runtime/job.ts';

/** An edit keeps the rest of a file. A Write keeps nothing. */
export const saveBeforeWrite: Job<BeforeEditEvent> = {
  name: 'Saving the file before it is overwritten',
  enabledBy: 'rescue',
  async run(event, { host, config, memory, warn }) {
    const written = event.tool_name === 'Write' ? editedPath(event) : undefined;
    if (!written) return undefined;
    const path = realPath(written);
    const stamp = stampOf(path);
    if (stamp && !memory.firstTime(`write ${path} ${stamp}`)) return undefined;

    const losses = lossesOf([{ command: ['Write', path], path, isOutput: true }], memory);
    if (losses.length === 0) return undefined;
    // Otherwise every rewrite of a file that Claude is working on would leave a snapshot.
    const isTracked = () => askGit(dirname(path), 'ls-files', '--', `:(literal)${path}`);
    const wasSaved = !memory.firstTime(`saved ${path}`) && editedFiles(memory).includes(written);
    if (wasSaved && isTracked()) return undefined;

    const { rescueFrom } = await import('../guards/rescue/rescue.ts');
    const { fault } = rescueFrom(
      [],
      { cwd: event.cwd, env: host.env },
      config.workflow.hooks.rescue,
      losses,
    );
    if (fault) warn(fault);
    return undefined;
  },
};
