import { filesOf, type TestId } from '../column.ts';
import type { Cell } from '../table.ts';
import type { Inquiry, OpenRow, State } from './inquiry.ts';

const CHANCE = /random|\brand[.:]/i;
/** A test that keeps count of its runs, or goes by the last digit of something. */
const TAKES_TURNS = /(append|write)File[\s\S]*readFile|readFile[\s\S]*(append|write)File|% ?2\b/;
const TIMING = /Date\.now|hrtime|performance\.now|\btime\.(time|Now)|setTimeout|sleep/i;

/** A test that passes half of the time survives this many repeats once in sixteen. */
export const MANY_REPEATS = 4;

export const usesChance = (text = ''): boolean => CHANCE.test(text);
export const mayPassByChance = (test = ''): boolean => usesChance(test) || TAKES_TURNS.test(test);
/** Wider, since more runs before a refusal are time well spent. */
export const mayFailByChance = (test = ''): boolean => mayPassByChance(test) || TIMING.test(test);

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
