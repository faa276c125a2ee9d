import type { Status } from '../work/progress/status.ts';
import { LOOKS, type Span, type State, span } from './spans.ts';

type Counts = Status['tasks'];

/** Green for what is proven, and yellow for the rest of what is done. Full only at the end. */
export function bar({ total, done, proven }: Counts, width: number): Span[] {
  if (total === 0) return [];
  const cellsFor = (tasks: number) => Math.floor((width * tasks) / total);
  return [
    span('█'.repeat(cellsFor(proven)), 'green'),
    span('█'.repeat(cellsFor(done) - cellsFor(proven)), 'yellow'),
    span('░'.repeat(width - cellsFor(done)), 'dim'),
  ];
}

/** Such as "2 proven" and "1 blocked", or with `marks`, "✓2" and "!1". */
export function tally(counts: Counts, style: 'words' | 'marks'): Span[] {
  const { done, proven, checked, stale, docs, blocked } = counts;
  const unproven = done - proven - checked - stale - docs;
  const amounts = Object.entries({ proven, checked, stale, unproven, docs, blocked });
  return amounts
    .filter(([, amount]) => amount > 0)
    .map(([state, amount]) => {
      const { mark, tone } = LOOKS[state as State];
      return span(style === 'words' ? `${amount} ${state}` : `${mark}${amount}`, tone);
    });
}
