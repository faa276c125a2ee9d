import type { HookEvent } from '../../types/hooks.ts';
import { headCommit } from '../git/history.ts';
import { nextTasks } from '../plans/evidence/peek.ts';
import { tasksOf } from '../plans/work/contents.ts';
import { activeOrNothing } from '../plans/work/select.ts';
import { workRoot } from '../plans/work/worktree.ts';
import { readPosition, writePosition } from '../session/position.ts';
import { editedFiles } from './edited-files.ts';
import type { Job } from './runtime/job.ts';

export const savePosition: Job<HookEvent> = {
  name: 'Saving the position',
  enabledBy: 'autoCheckpoint',
  run(_, { host, memory }) {
    const root = workRoot(host);
    const work = activeOrNothing(root);
    const files = editedFiles(memory);
    // A conversation that edited nothing must not erase what the last one left.
    if (files.length === 0 && readPosition(host.dataDir, root)?.work === work?.name) return undefined;
    const task = work && nextTasks(work, tasksOf(work), 1).ready[0]?.id;
    writePosition(host.dataDir, root, { at: Date.now(), work: work?.name, task, commit: headCommit(root), files });
    return undefined;
  },
};
