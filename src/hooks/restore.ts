import type { SessionStartEvent } from '../../types/hooks.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { stopImplementing } from '../work/driver/conversation.ts';
import { endPlanning } from '../work/planning/planning-mode.ts';
import { recentCommits } from '../work/restore/git-summary.ts';
import { readPosition } from '../work/restore/position.ts';
import { restoredContext } from '../work/restore/restore.ts';
import type { Job } from './runtime/job.ts';

export const restoreContext: Job<SessionStartEvent> = {
  name: 'Restoring the context',
  enabledBy: 'sessionChecklist',
  async run({ source }, { host, warn }) {
    const root = workRoot(host);
    const position = readPosition(host.dataDir, root);
    const commits = await recentCommits(host, root);
    return {
      context: await restoredContext({
        host,
        root,
        commits,
        position,
        continues: source === 'compact',
        now: Date.now(),
        warn,
      }),
    };
  },
};

export const leaveModesOnClear: Job<SessionStartEvent> = {
  name: 'Leaving planning and implementing',
  run({ source }, { memory }) {
    if (source !== 'clear') return undefined;
    endPlanning(memory);
    stopImplementing(memory);
    return undefined;
  },
};
