export interface SourceLine {
  /** From 1. */
  number: number;
  /** Its offset in the file's text. */
  start: number;
  text: string;
  /** Empty on the last line, which is itself empty when the text ends in a line end. */
  end: string;
  /** Inside a code fence, or one of its two marks: what follows the opening mark. */
  fence?: string;
}

/**
 * CommonMark lets an unclosed fence run on.
 * Where that would hide someone's tasks, it is `ignored`.
 */
type Unclosed = 'runs on' | 'ignored';

interface FenceMark {
  index: number;
  mark: string;
  info: string;
  /** What the lines around a bare mark suggest that it does. */
  seems?: 'opening' | 'closing';
}

const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)])[ \t]+)?(`{3,}(?!.*`)|~{3,})(.*)$/s;

function split(text: string): SourceLine[] {
  const parts = text.split(/(\r\n|\r|\n)/);
  const lines: SourceLine[] = [];
  for (let index = 0, start = 0; index < parts.length; index += 2) {
    const line = {
      number: lines.length + 1,
      start,
      text: parts[index] ?? '',
      end: parts[index + 1] ?? '',
    };
    lines.push(line);
    start += line.text.length + line.end.length;
  }
  return lines;
}

function seeming(lines: SourceLine[], index: number): FenceMark['seems'] {
  const [before = '', after = ''] = [index - 1, index + 1].map((at) => lines[at]?.text.trim());
  const isAfterBreak = before === '' || before.endsWith(':');
  if (isAfterBreak && after) return 'opening';
  return !isAfterBreak && !after ? 'closing' : undefined;
}

/** People nest fences of one length in a Markdown sample, and mean the outer one to go on. */
const isSample = ({ info }: FenceMark): boolean => /^(md|markdown)\b/.test(info);

function* marksAfter(marks: FenceMark[], position: number): Generator<FenceMark> {
  const { mark } = marks[position] as FenceMark;
  for (let at = position + 1, next = marks[at]; next; next = marks[++at])
    if (next.mark.startsWith(mark)) yield next;
}

function firstCloser(opener: FenceMark, later: Iterable<FenceMark>): FenceMark | undefined {
  let inner = 0;
  for (const next of later) {
    if (next.info) inner += isSample(opener) ? 1 : 0;
    else if (inner === 0) return next;
    else inner--;
  }
  return undefined;
}

/** Gives up where it meets another opener, which shows that this one was never closed. */
function certainCloser(opener: FenceMark, later: Iterable<FenceMark>): FenceMark | undefined {
  const isLeftOver = !opener.info && opener.seems === 'closing';
  let isInInner = false;
  for (const next of later) {
    const mayNest: boolean = isSample(opener) && !isInInner && next.mark === opener.mark;
    const opens: boolean =
      Boolean(next.info) || (next.seems === 'opening' && (mayNest || isLeftOver));
    if (opens && !mayNest) return undefined;
    if (!opens && !isInInner) return next;
    isInInner = opens;
  }
  return undefined;
}

/**
 * Splits markdown at any line end, and marks its code fences.
 *
 * Not a CommonMark parser: the quickest of those takes a session start over its time budget, and
 * by the standard a fence inside a Markdown sample ends the sample, which hides the tasks below.
 */
export function readLines(text: string, unclosed: Unclosed): SourceLine[] {
  const lines = split(text);
  const marks = lines.flatMap((line, index) => {
    const [, mark, info = ''] = FENCE.exec(line.text) ?? [];
    return mark ? { index, mark, info: info.trim(), seems: seeming(lines, index) } : [];
  });
  let fencedUntil = -1;
  const closerOf = unclosed === 'ignored' ? certainCloser : firstCloser;
  for (const [position, opener] of marks.entries()) {
    const { index, info } = opener;
    if (index <= fencedUntil) continue;
    const closer = closerOf(opener, marksAfter(marks, position));
    if (!closer && unclosed === 'ignored') continue;
    fencedUntil = closer?.index ?? lines.length;
    for (const line of lines.slice(index, fencedUntil + 1)) line.fence = info;
  }
  return lines;
}
