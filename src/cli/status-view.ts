import { clip } from '../io/text.ts';
import { findingLines } from '../proof/wording.ts';
import { caveatLines } from '../work/progress/caveats.ts';
import { type Status, standingsOf, type TaskStatus } from '../work/progress/status.ts';
import type { Paint } from './command.ts';
import { columns } from './help.ts';

const BAR_WIDTH = 10;

function bar({ done, total }: { done: number; total: number }): string {
  const filled = total && Math.floor((BAR_WIDTH * done) / total);
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}`;
}

function stateOf({ status, caveats }: Status): string {
  if (status !== 'complete') return status;
  if (caveats.skipped.length > 0) return 'complete, with checks skipped';
  return caveats.alreadyFailing.length > 0 ? 'complete, with tests failing' : status;
}

export const workTable = (statuses: Status[]): string =>
  columns(
    statuses.map((work) => [
      `${work.active ? '*' : ' '} ${work.name}`,
      work.tasks.total > 0 ? bar(work.tasks) : 'no tasks',
      stateOf(work),
      work.path,
    ]),
  );

export const boxLine = ({ id, text, state, reason, optional }: TaskStatus): string => {
  const remark = reason?.replace(/\.$/, '') ?? (optional && 'optional');
  return `${id} ${state}${remark ? ` (${remark})` : ''}: ${clip(text, 100)}`;
};

const COLOURS = {
  proven: 'green',
  docs: 'green',
  checked: 'yellow',
  stale: 'yellow',
  unproven: 'yellow',
  failing: 'red',
  blocked: 'red',
  open: 'dim',
  started: 'bold',
} as const;

function tasksLine({ tasks, problems }: Status): string | undefined {
  const remarks = [
    tasks.done > 0 && standingsOf(tasks),
    tasks.optional > 0 && `${tasks.optional} optional left`,
    tasks.dropped > 0 && `${tasks.dropped} dropped`,
  ].filter(Boolean);
  const remark = remarks.length > 0 ? ` (${remarks.join('; ')})` : '';
  if (tasks.total > 0) return `Tasks ${bar(tasks)}${remark}`;
  // A problem says what was looked for.
  return problems.length > 0 ? undefined : `There are no tasks yet${remark}.`;
}

export function statusText(status: Status, shown: TaskStatus[], paint: Paint): string {
  const { gates, next, phases } = status;
  return [
    `${paint('bold', status.name)}: ${stateOf(status)}${status.active ? ', active' : ''} (${status.path})`,
    ...caveatLines(status.caveats).map((line) => paint('yellow', line)),
    ...findingLines(status.findings),
    tasksLine(status),
    gates.total > 0 && `Gates ${bar(gates)}`,
    phases.length > 1 &&
      columns(
        phases.map((phase) => [bar(phase), clip(phase.title, 70)]),
        '  ',
      ),
    ...shown.map((box) => paint(COLOURS[box.state], boxLine(box))),
    next && `Next: ${next.id} ${next.text}${next.check ? `\n  check: ${next.check}` : ''}`,
    ...status.problems.map((problem) => paint('yellow', problem)),
  ]
    .filter(Boolean)
    .join('\n');
}

/** Those that someone should look at: neither untouched nor beyond doubt. */
export const notable = (boxes: TaskStatus[]): TaskStatus[] =>
  boxes.filter(({ state, reason, check }) =>
    state === 'unproven' ? check : reason || /^(started|failing)$/.test(state),
  );
