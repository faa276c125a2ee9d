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

/** CommonMark lets an unclosed fence run on. Where that would hide someone's tasks, it is `ignored`. */
type Unclosed = 'runs on' | 'ignored';

interface FenceMark {
  index: number;
  mark: string;
  info: string;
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

/** The mark that closes the one at `position`. */
function closerOf(marks: FenceMark[], position: number, unclosed: Unclosed): FenceMark | undefined {
  const { mark, info } = marks[position] as FenceMark;
  // People nest fences of one length in a Markdown sample, and mean the outer one to go on.
  const isSample = /^(md|markdown)\b/.test(info);
  let inner = 0;
  for (let at = position + 1, next = marks[at]; next; next = marks[++at]) {
    if (!next.mark.startsWith(mark)) continue;
    if (!next.info) {
      if (inner === 0) return next;
      inner--;
    } else if (isSample && (inner === 0 || unclosed === 'runs on')) inner++;
    // A second opener shows that the first was never closed.
    else if (unclosed === 'ignored') return undefined;
  }
  return undefined;
}

/** Splits markdown at any line end, and marks its code fences. */
export function readLines(text: string, unclosed: Unclosed): SourceLine[] {
  const lines = split(text);
  const marks = lines.flatMap((line, index) => {
    const [, mark, info = ''] = FENCE.exec(line.text) ?? [];
    return mark ? { index, mark, info: info.trim() } : [];
  });
  let fencedUntil = -1;
  for (const [position, { index, info }] of marks.entries()) {
    if (index <= fencedUntil) continue;
    const closer = closerOf(marks, position, unclosed);
    if (!closer && unclosed === 'ignored') continue;
    fencedUntil = closer?.index ?? lines.length;
    for (const line of lines.slice(index, fencedUntil + 1)) line.fence = info;
  }
  return lines;
}
