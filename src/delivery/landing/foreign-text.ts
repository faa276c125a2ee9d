import { clip, withoutColours } from '../../io/text.ts';

const TAIL_LINES = 40;
const MAX_LINE = 300;
const TIMESTAMP = /^\uFEFF?\d{4}-\d\d-\d\dT[\d:.]+Z ?/;

/** Someone else's text, without what could steer a terminal or hide from a reader. */
export const harmless = (text: string): string =>
  withoutColours(text)
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/(?![\n\t\u200D])[\p{Cc}\p{Cf}]/gu, '');

/** The end of a job's log, up to its last error. What follows that is the runner tidying up. */
export function tailOf(log: string): string {
  const lines = harmless(log)
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(TIMESTAMP, ''));
  const end = lines.findLastIndex((line) => line.startsWith('##[error]')) + 1 || lines.length;
  return lines
    .slice(0, end)
    .slice(-TAIL_LINES)
    .map((line) => clip(line, MAX_LINE))
    .join('\n');
}
