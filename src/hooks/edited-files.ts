import type { AfterEditEvent } from '../../types/hooks.ts';
import { editedPath, noteEdited } from '../client/edits.ts';
import type { Job } from './runtime/job.ts';

export const noteEditedFile: Job<AfterEditEvent> = {
  name: 'Noting the edited file',
  run(event, { memory }) {
    const path = editedPath(event);
    if (path) noteEdited(memory, path);
    return undefined;
  },
};
