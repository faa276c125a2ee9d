export interface Line {
  /** From 1. */
  number: number;
  /** Its offset in the file's text. */
  start: number;
  text: string;
  /** Empty on a last line without one. */
  end: string;
  /** Inside a code fence, or one of its two marks: what follows the opening mark. */
  fence?: string;
}

const FENCE = /^[ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)?(`{3,}|~{3,})(.*)$/s;

/** Splits at any line end and marks code fences. An unclosed fence runs to the end. */
export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let open: { mark: string; info: string; inner: number } | undefined;
  for (const { 1: content = '', 2: end = '', index: start } of text.matchAll(
    /([^\r\n]*)(\r\n|\r|\n|$)/g,
  )) {
    if (start === text.length) break;
    const [, mark = '', info = ''] = FENCE.exec(content) ?? [];
    let closes = false;
    if (open && mark.startsWith(open.mark)) {
      // People nest fences of one length in a Markdown sample, and mean the outer one to go on.
      if (info.trim()) open.inner += /^(md|markdown)\b/.test(open.info) ? 1 : 0;
      else closes = open.inner-- === 0;
    }
    if (!open && mark && !(mark.startsWith('`') && info.includes('`')))
      open = { mark, info: info.trim(), inner: 0 };
    lines.push({ number: lines.length + 1, start, text: content, end, fence: open?.info });
    if (closes) open = undefined;
  }
  return lines;
}

export const isProse = (line: Line): boolean => line.fence === undefined;

export const CODE_SPAN = /(?<!`)(`{1,3})(?!`).{1,1000}?(?<!`)\1(?!`)/g;

/** The same length, so that offsets still hold. */
const withoutCode = (text: string): string =>
  text.replace(CODE_SPAN, (span) => ' '.repeat(span.length));

export interface Link {
  line: Line;
  /** As written. */
  target: string;
  offset: number;
}

/** Only the opening bracket is consumed, so an image inside a link's text is found too. */
const LINK =
  /(?<![\w\]\\])\[(?=(?:[^[\]]|\[[^[\]]*\]){0,500}\]\(\s*(?:<([^<>]+)>|((?:[^\s()]|\([^\s()]*\)){1,500}))(?:\s+["'][^)]{0,500})?\s*\))|^ {0,3}\[[^^[\]][^[\]]*\]:\s+(\S+)\s*$/dg;

export const isIndented = (text: string): boolean => /^( {4}|\t).*\S/.test(text);

/** An indent after a blank line opens code, except in a list, where it continues the item. */
function withoutIndentedCode(lines: Line[]): Line[] {
  let inList = false;
  let mayBeCode = true;
  return lines.filter(({ text }) => {
    if (text.trim() && !isIndented(text)) {
      inList = /^\s*([-*+]|\d+[.)])\s/.test(text) || (inList && (!mayBeCode || /^\s/.test(text)));
    }
    mayBeCode = !text.trim() || (mayBeCode && isIndented(text) && !inList);
    return !mayBeCode;
  });
}

/** Inline links, images and link definitions, outside code and comments. */
export function linksIn(lines: Line[]): Link[] {
  let inComment = false;
  return withoutIndentedCode(lines)
    .filter(isProse)
    .flatMap((line) => {
      const visible = withoutCode(line.text).replace(/<!--|-->|[^<-]+|./g, (piece) => {
        inComment = piece === '<!--' || (inComment && piece !== '-->');
        return inComment ? ' '.repeat(piece.length) : piece;
      });
      return [...visible.matchAll(LINK)].map((match) => {
        const group = [1, 2, 3].find((index) => match[index] !== undefined) ?? 0;
        return {
          line,
          target: match[group] ?? '',
          offset: line.start + (match.indices?.[group]?.[0] ?? 0),
        };
      });
    });
}
