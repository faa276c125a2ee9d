import { clip, oneLine } from '../../io/text.ts';

/** Whatever is not text is left out. */
export type Lines = (string | false | undefined)[];

/** Joins lines within `limit` characters by shortening the longest, so that no one of them can crowd out the rest. */
export function fitLines(candidates: Lines, limit: number): string {
  const lines = candidates.flatMap((line) => (line ? oneLine(line.slice(0, 2 * limit)) : []));
  let room = limit - lines.length + 1;
  let share = limit;
  for (const [index, length] of lines
    .map((line) => line.length)
    .sort((a, b) => a - b)
    .entries()) {
    share = Math.floor(room / (lines.length - index));
    if (length > share) break;
    room -= length;
  }
  return lines.map((line) => clip(line, share)).join('\n');
}

/** "Label: a; b", or nothing when there are no points. */
export const listed = (
  label: string,
  points: string[] | undefined,
  separator = '; ',
): string | undefined => (points?.length ? `${label}: ${points.join(separator)}` : undefined);
