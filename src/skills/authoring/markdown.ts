import { readLines, type SourceLine } from '../../io/markdown.ts';

export type Line = SourceLine;

/** Splits at any line end and marks code fences. An unclosed fence runs to the end. */
export const linesOf = (text: string): Line[] =>
  readLines(text, 'runs on').filter(({ start }) => start < text.length);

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
