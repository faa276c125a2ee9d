/** A stretch of the new text, and what stood there before. Lines keep their ends. */
export interface Hunk {
  /** The index of its first line in the new text. */
  start: number;
  added: string[];
  removed: string[];
}

const HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm;
const SAYS_NOTHING = /^\s*($|\/\/|#(\s|$)|\/\*(?!.*\*\/\s*\S)|\*(\s|\/|$)|--\s)/;

const linesIn = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function rangeOf(first = '', length = '1'): [from: number, to: number] {
  // Git names the line before an empty range, and the first line of any other.
  const from = length === '0' ? Number(first) : Number(first) - 1;
  return [from, from + Number(length)];
}

/** A new file is one hunk to git. Its top-level blocks say more, taken out one by one. */
function inBlocks(hunk: Hunk): Hunk[] {
  const { start, added, removed } = hunk;
  if (removed.length > 0) return [hunk];
  const opensBlock = (at: number) =>
    at === 0 || (!added[at - 1]?.trim() && /^[^\s)\]}]/.test(added[at] ?? ''));
  const openings = [...added.keys()].filter(opensBlock);
  return openings.map((from, index) => ({
    start: start + from,
    added: added.slice(from, openings[index + 1]),
    removed,
  }));
}

/** Reads a diff without context lines. Hunks of only comments and blank lines are left out. */
export function hunksOf(diff: string, before: string, after: string): Hunk[] {
  const [old, now] = [linesIn(before), linesIn(after)];
  const hunks = [...diff.matchAll(HEADER)].map(([, oldFirst, oldLength, newFirst, newLength]) => {
    const [start, end] = rangeOf(newFirst, newLength);
    return {
      start,
      added: now.slice(start, end),
      removed: old.slice(...rangeOf(oldFirst, oldLength)),
    };
  });
  const isCode = (line: string) => !SAYS_NOTHING.test(line.trimEnd());
  return hunks
    .flatMap(inBlocks)
    .filter(({ added, removed }) => [...added, ...removed].some(isCode));
}

export const withoutHunk = (after: string, { start, added, removed }: Hunk): string =>
  linesIn(after)
    .toSpliced(start, added.length, ...removed)
    .join('');

/** As in `12` or `12-15`. A deletion is named by the line after it. */
export const linesOfHunk = ({ start, added }: Hunk): string =>
  added.length > 1 ? `${start + 1}-${start + added.length}` : `${start + 1}`;
