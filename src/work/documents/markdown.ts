import { readLines } from '../../io/markdown.ts';

export interface Line {
  text: string;
  /** From 1. */
  number: number;
  /** Where the line starts in the document. */
  offset: number;
  /** Inside a closed code fence, or one of its two markers. */
  fenced: boolean;
  heading?: { level: number; title: string };
}

export interface Section {
  title: string;
  heading: Line;
  /** Up to the next heading of the same or a higher level. */
  body: Line[];
}

const HEADING = /^\uFEFF? {0,3}(#{1,6})\s(.*)/;

export function linesOf(document: string): Line[] {
  return readLines(document, 'ignored').map(({ text, number, start, fence }) => {
    const line: Line = { text, number, offset: start, fenced: fence !== undefined };
    const [, hashes, title = ''] = (!line.fenced && HEADING.exec(text)) || [];
    if (hashes) line.heading = { level: hashes.length, title: title.replaceAll('**', '').trim() };
    return line;
  });
}

/** The column at which the text starts, with four for a tab. */
export const depthOf = ({ text }: Line): number => text.replaceAll('\t', '    ').search(/\S/);

/** A title in lower case, without its number, emoji, trailing colon or remark in brackets. */
export const plainTitle = (title: string): string =>
  title
    .toLowerCase()
    .replace(/\([^()]*\)/g, '')
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();

/** The sections whose plain title matches. */
export function sectionsOf(lines: Line[], title: RegExp): Section[] {
  return lines.flatMap((line, index) => {
    const { heading } = line;
    if (!heading || !title.test(plainTitle(heading.title))) return [];
    let end = index + 1;
    while (end < lines.length && (lines[end]?.heading?.level ?? 7) > heading.level) end++;
    return [{ title: heading.title, heading: line, body: lines.slice(index + 1, end) }];
  });
}

/** Reads `**Goal:** text` and `**Goal**: text`. */
export function labelOf({ text, fenced }: Line): { name: string; rest: string } | undefined {
  const [, name, rest = ''] = (!fenced && /^\*\*([^*]+)\*\*:?(.*)/.exec(text)) || [];
  return name ? { name: plainTitle(name), rest: rest.trim() } : undefined;
}

/** The first paragraph under a heading or after a label of this name. */
export function paragraphNamed(lines: Line[], name: RegExp): string | undefined {
  for (const [index, line] of lines.entries()) {
    const label = line.heading ? { name: plainTitle(line.heading.title), rest: '' } : labelOf(line);
    if (!label || !name.test(label.name)) continue;
    const paragraph = label.rest ? [label.rest] : [];
    for (let at = index + 1, next = lines[at]; next && !next.heading; next = lines[++at]) {
      const text = next.text.trim();
      if (labelOf(next) || (paragraph.length > 0 && (!text || /^[-*+] \[/.test(text)))) break;
      if (text && !text.startsWith('<!--')) paragraph.push(text);
    }
    if (paragraph.length > 0) return paragraph.join(' ');
  }
  return undefined;
}

export function codeSpansIn(text: string): string[] {
  // Most of a plan's fields are one span, and looking behind is slow.
  if (/^`[^`\n]+`$/.test(text)) return [text.slice(1, -1).trim()];
  const spans = text.matchAll(/(?<!`)(`{1,3})(?!`)(.+?)(?<!`)\1(?!`)/g);
  return [...spans].map((match) => (match[2] ?? '').trim());
}

/** Adds a block after a blank line, in the document's own line ends. */
export function withBlockAppended(document: string, block: string, lineEnd: string): string {
  const missing =
    !document || document.endsWith(lineEnd + lineEnd) ? 0 : document.endsWith(lineEnd) ? 1 : 2;
  return document + lineEnd.repeat(missing) + `${block}\n`.replace(/\r\n|\r|\n/g, lineEnd);
}

/** Keeps someone's text from being read back as a heading, label, fence or comment. */
export const asPlainText = (text: string): string =>
  text.trim().replace(/^([ \t]*(?:[-*+] )?)(#|\*\*|```|~~~|<!--)/gm, '$1\\$2');
