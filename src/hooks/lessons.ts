import { dirname } from 'node:path';
import type { BeforeEditEvent, SessionStartEvent } from '../../types/hooks.ts';
import { editedPath } from '../client/edits.ts';
import { relativePath } from '../io/files.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { forgetToldLessons, tellLessons } from '../work/notes/lessons.ts';
import type { Job } from './runtime/job.ts';

export const tellLessonsOfFile: Job<BeforeEditEvent> = {
  name: 'Looking for lessons',
  enabledBy: 'lessons',
  run(event, { host, memory }) {
    const file = editedPath(event);
    if (!file) return undefined;
    const root = workRoot(host, dirname(file));
    const path = relativePath(root, file);
    const lessons = path.startsWith('../') ? [] : tellLessons(root, [path], memory, event.agent_id);
    return {
      context: lessons.map((text) => `A lesson of this project about ${path}: ${text}`).join('\n'),
    };
  },
};

export const retellLessons: Job<SessionStartEvent> = {
  name: 'Forgetting which lessons were told',
  run({ source }, { memory }) {
    if (source === 'compact' || source === 'clear') forgetToldLessons(memory);
    return undefined;
  },
};
