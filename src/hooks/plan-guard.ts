import { dirname } from 'node:path';
import type { BeforeEditEvent } from '../../types/hooks.ts';
import { editedPath } from '../client/edits.ts';
import { relativePath } from '../io/files.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { blockedByEdit, evidenceOwner } from '../work/planning/edit-guard.ts';
import { belongsToPlanning, currentPlanning } from '../work/planning/planning-mode.ts';
import type { Job } from './runtime/job.ts';

const MAX_CAUSES = 5;

export const guardPlan: Job<BeforeEditEvent> = {
  name: 'The plan guard',
  enabledBy: 'planGuard',
  run(event, { host, memory }) {
    const file = editedPath(event);
    const planning = currentPlanning(memory);
    const isDocument = /\.(md|markdown|txt)$/i.test(file ?? '');
    if (!file || !(isDocument || planning || /\.json$/i.test(file))) return undefined;
    const root = workRoot(host, dirname(file));
    const owner = evidenceOwner(root, file);
    if (owner) {
      const remedy = 'Run `workflow task done <id>` or `workflow verify`, which record it.';
      return { deny: `This edit changes the evidence of ${owner} by hand. ${remedy}` };
    }

    const blocked = isDocument
      ? blockedByEdit(root, file, event.tool_input, Boolean(planning)).slice(0, MAX_CAUSES)
      : [];
    if (blocked.length > 0) {
      const remedies = new Set(blocked.map(({ remedy }) => remedy));
      return {
        deny: `This edit ${blocked.map(({ description }) => description).join('; ')}. ${[...remedies].join(' ')}`,
      };
    }
    if (!planning || belongsToPlanning(planning, root, file)) return undefined;
    return {
      ask: `/workflow:${planning.command} is in progress, and ${relativePath(root, file)} is outside the work's folder. /workflow:implement ends planning.`,
    };
  },
};
