import type { HookEvent } from '../../types/hooks.ts';
import { editedFiles } from '../client/edits.ts';
import { headCommit } from '../git/history.ts';
import { tasksOf } from '../work/catalog/contents.ts';
import { activeOrNothing } from '../work/catalog/select.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { nextTasks } from '../work/evidence/read.ts';
import { readPosition, writePosition } from '../work/restore/position.ts';
import type { Job } from './runtime/job.ts';

export const savePosition: Job<HookEvent> = {
  name: 'Saving the position',
  enabledBy: 'autoCheckpoint',
  run(_, { host, memory }) {
    const root = workRoot(host);
    const work = activeOrNothing(root);
    const files = editedFiles(memory);
    // A conversation that edited nothing must not erase what the last one left.
    if (files.length === 0 && readPosition(host.dataDir, root)?.work === work?.name)
      return undefined;
    const task = work && nextTasks(work, tasksOf(work), 1).ready[0]?.id;
    const position = { at: Date.now(), work: work?.name, task, files };
    // At exit the client allows 1.5 s, so a slow git must not cost the rest.
    writePosition(host.dataDir, root, position);
    writePosition(host.dataDir, root, { ...position, commit: headCommit(root) });
    return undefined;
  },
};
