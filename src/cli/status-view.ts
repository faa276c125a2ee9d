import { clip } from '../io/text.ts';
import { type Status, standingsOf, type TaskStatus } from '../work/status.ts';
import type { Paint } from './command.ts';
import { columns } from './help.ts';

const BAR_WIDTH = 10;

function bar({ done, total }: { done: number; total: number }): string {
  const filled = total && Math.floor((BAR_WIDTH * done) / total);
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}`;
}

export const workTable = (statuses: Status[]): string =>
  columns(
    statuses.map((work) => [
      `${work.active ? '*' : ' '} ${work.name}`,
      bar(work.tasks),
      work.status,
      work.path,
    ]),
  );

export const boxLine = ({ id, text, state, reason }: TaskStatus): string =>
  `${id} ${state}${reason ? ` (${reason.replace(/\.$/, '')})` : ''}: ${clip(text, 100)}`;

const COLOURS = {
  proven: 'green',
  checked: 'yellow',
  stale: 'yellow',
  unproven: 'yellow',
  failing: 'red',
  blocked: 'red',
  open: 'dim',
  started: 'bold',
} as const;

export function statusText(status: Status, shown: TaskStatus[], paint: Paint): string {
  const { tasks, gates, next, phases } = status;
  const proof = tasks.done > 0 ? ` (${standingsOf(tasks)})` : '';
  return [
    `${paint('bold', status.name)}: ${status.status}${status.active ? ', active' : ''} (${status.path})`,
    `Tasks ${bar(tasks)}${proof}`,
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
