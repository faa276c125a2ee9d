import type { AfterEditEvent } from '../../types/hooks.ts';
import { editedPath } from '../client/edits.ts';
import type { Memory } from '../io/memory.ts';
import type { Job } from './runtime/job.ts';

const TOPIC = 'edited-files';

/** Absolute paths of what this conversation edited, the latest last. */
export const editedFiles = (memory: Memory): string[] =>
  [...new Set(memory.all<string>(TOPIC).reverse())].reverse();

export const noteEditedFile: Job<AfterEditEvent> = {
  name: 'Noting the edited file',
  run(event, { memory }) {
    const path = editedPath(event);
    if (path) memory.add(TOPIC, path);
    return undefined;
  },
};
