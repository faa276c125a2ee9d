import { filesOf, type TestId } from '../column.ts';
import type { Cell } from '../table.ts';
import type { Inquiry, OpenRow, State } from './inquiry.ts';

/** Chance, the clock, and files that outlive a run. */
const UNSTEADY =
  /random|\brand\.|Date\.now|hrtime|performance\.now|\btime\.(time|Now)|setTimeout|sleep|tmpdir|gettempdir|homedir|exists(Sync)?\(|(append|write)File/i;

/** A test that passes half of the time survives this many repeats once in sixteen. */
export const MANY_REPEATS = 4;

export const looksUnsteady = (...texts: (string | undefined)[]): boolean =>
  texts.some((text) => UNSTEADY.test(text ?? ''));

/** The lines that a change adds to a file, or else takes from it. */
export function linesOnlyIn(text: string, other: string): string {
  const known = new Set(other.split('\n'));
  return text
    .split('\n')
    .filter((line) => !known.has(line))
    .join('\n');
}

interface Repeat {
  state: State;
  times: number;
  expected: Cell;
  idOf?(row: OpenRow): TestId;
}

/** Runs a state again, and marks as flaky each row whose result is another. */
export async function repeat(inquiry: Inquiry, rows: OpenRow[], how: Repeat): Promise<void> {
  const { state, times, expected, idOf = ({ id }) => id } = how;
  for (let turn = 0; turn < times; turn++) {
    const steady = rows.filter(({ isFlaky }) => !isFlaky);
    if (steady.length === 0) return;
    const again = { ...state, title: `${state.title}, again` };
    const column = await inquiry.run(again, filesOf(steady.map(idOf)), true);
    for (const row of steady) row.isFlaky = column.cellOf(idOf(row)) !== expected;
  }
}
