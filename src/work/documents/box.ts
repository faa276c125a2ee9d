import { codeSpansIn, type Line } from './markdown.ts';
import type { Fields, Task } from './task.ts';

/**
 * Groups: everything before the mark, the mark with its padding (or the padding alone), the text.
 */
const boxWith = (mark: string): RegExp =>
  new RegExp(
    String.raw`^(\uFEFF?\s*(?:[-*+]|\d{1,9}[.)])\s*\[)(?:(\s*${mark}\s*)\](?![([])|(\s*)\])(.*)`,
  );
/** A link such as `[x](url)` is no box, and nor is a tag such as `[P]`. */
const BOX = boxWith('[xX~/?!>-]');
const BOX_WITH_ANY_MARK = boxWith(String.raw`[^\]\s]`);
/** Kiro's `- [ ]* 2.2`. A formatter may escape the star, or put a space before it. */
const STAR = /^ ?\\?\*\s+/;
const STAR_AFTER_ID = /^\d+(\.\d+)*\.?\*\s/;
const STRUCK = /^\**~~(?=\S)(?=.*~~)/;
/** `[P1.1]` or `[US2]`, but not the link `[1](url)`. */
const BRACKETED_ID = /\[([A-Z]{0,4}\d+(?:\.\d+)*[a-z]?)\](?!\()/.source;
/** `T001`, `P1.2` or `1.2b`. A lone number needs its punctuation: "3 retries" has no ID. */
const BARE_ID = /((?:[PT]-?\d+(?:\.\d+)*|\d+(?:\.\d+)+)[a-z]?|\d+(?=[.:)]))/.source;
const ID = new RegExp(String.raw`^\**(?:${BRACKETED_ID}|(?:Task )?${BARE_ID})[.:)]?\**:?(?:\s|$)`);
const FIELD = /^\s*(?:[-*+]\s+)?\**(files?|check|after|keeps)\**:\**(.*)/i;

export interface Box {
  done: boolean;
  /** Within the line. */
  markStart: number;
  markLength: number;
  /** All that follows the box. */
  content: string;
  writtenId?: string;
  text: string;
  isOptional: boolean;
  /** Struck out, and so neither done nor open. */
  isDropped: boolean;
}

export function splitId(content: string): { writtenId?: string; text: string } {
  const match = ID.exec(content);
  if (!match) return { text: content };
  const text = content.slice(match[0].length).trim();
  // In `**1.1 Title**` the ID took the opening stars.
  const unpaired = match[0].split('**').length === 2;
  return { writtenId: match[1] ?? match[2], text: unpaired ? text.replace('**', '') : text };
}

export function readBox(line: string, anyMark = false): Box | undefined {
  const match = (anyMark ? BOX_WITH_ANY_MARK : BOX).exec(line);
  if (!match) return undefined;
  const [, lead = '', mark = match[3] ?? '', , rest = ''] = match;
  const content = rest.replace(STAR, '').trim();
  const { writtenId, text } = splitId(content.replace(STRUCK, ''));
  return {
    done: /x/i.test(mark),
    markStart: lead.length,
    markLength: mark.length,
    content,
    writtenId,
    text,
    isOptional: STAR.test(rest) || STAR_AFTER_ID.test(content),
    isDropped: STRUCK.test(content) || STRUCK.test(text.replace(/^(\[\w+\]\s*)+/, '')),
  };
}

export const markOf = (line: Line, box: Box): Task['marks'][number] => ({
  offset: line.offset + box.markStart,
  length: box.markLength,
  done: box.done,
});

export const isCheckField = (line: string): boolean => /^check/i.test(FIELD.exec(line)?.[1] ?? '');

const listIn = (value: string): string[] =>
  value
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item && !/^(none|n\/a|-)$/i.test(item));

/** Adds a `files:`, `check:`, `after:` or `keeps: behaviour` line to the fields. False for any other line. */
export function readField(line: string, fields: Fields): boolean {
  const [, name, rest = ''] = FIELD.exec(line) ?? [];
  if (!name) return false;
  const value = rest.trim();
  const spans = codeSpansIn(value);
  if (/^keeps/i.test(name)) {
    if (!/^`?behaviou?r\b/i.test(value)) return false;
    fields.keepsBehaviour = true;
  } else if (/^check/i.test(name)) {
    // A second command must not silently replace the first.
    const command = value.startsWith('`')
      ? commandIn(value, spans)
      : listIn(value).length > 0 && value;
    if (command) fields.check = fields.check ? `${fields.check} && ${command}` : command;
  } else if (/^after/i.test(name)) {
    fields.after.push(...listIn(value).flatMap((item) => item.match(/[\w.@-]*\d\w*/g) ?? item));
  } else {
    fields.files.push(
      ...(spans.length > 0 ? spans : listIn(value)).map((file) =>
        file.replaceAll('\\', '/').replace(/^\.\//, ''),
      ),
    );
  }
  return true;
}

/**
 * Several spans with only commas or "and" between them must all pass; after other words, a span is
 * a remark.
 */
function commandIn(value: string, spans: string[]): string | undefined {
  return /^(`[^`]+`(,|,? and|\s*&&)\s*)+`[^`]+`$/.test(value) ? spans.join(' && ') : spans[0];
}

/**
 * The command in "Lint: `npm run lint`", "Run `make`" or "`make` passes". Other code in a gate is
 * only a mention.
 */
export function gateCommand(text: string): string | undefined {
  const [command] = codeSpansIn(text);
  const before = text.slice(0, text.indexOf('`')).trimEnd();
  const after = text.slice(text.lastIndexOf('`') + 1).trim();
  const saysPasses = /^(\.?$|passes|succeeds|is (clean|green)|\()/.test(after);
  return /\brun$/i.test(before) || (saysPasses && /(^|:\**)$/.test(before)) ? command : undefined;
}
