import { loadConfig } from '../../config/load.ts';
import type { Host } from '../../io/host.ts';
import { boardOf, boardText } from '../../view/board.ts';
import type { Report } from '../../view/report.ts';
import { impliedWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { statusOf } from '../../work/progress/status.ts';
import { command } from '../command.ts';

/** The work that `status` would show. It is called unasked, so it never runs OpenSpec. */
function impliedReport(host: Host): Report['work'] {
  const work = impliedWork(workRoot(host));
  if (!work) return null;
  const { status, boxes } = statusOf(work);
  return { ...status, boxes };
}

export const commands = [
  command({
    name: 'board',
    summary: "Show the live view's board: each task of the active work, and its standing",
    async run({ host, paint }) {
      const { config } = await loadConfig(host);
      const work = impliedReport(host);
      // The line appears unasked, so it is only for work that someone has chosen.
      const showLine = config.workflow.hooks.liveView.enabled && work?.active !== false;
      const report: Report = { showLine, work };
      return { json: report, text: boardText(boardOf(report.work), paint) };
    },
  }),
];
