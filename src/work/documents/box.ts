import { codeSpansIn } from './markdown.ts';

/** Groups: everything before the mark, the mark with its padding, the text. A link such as `[x](url)` is no box. */
const BOX = /^(\uFEFF?\s*(?:[-*+]|\d{1,9}[.)])\s*\[)(?:( *[xX~/-] *)\](?![([])|( *)\])(.*)/;
const ID =
  /^\**(?:\[([A-Z]{0,4}\d+(?:\.\d+)*[a-z]?)\](?!\()|(?:Task )?((?:[PT]-?\d+(?:\.\d+)*|\d+(?:\.\d+)+)[a-z]?|\d+(?=[.:)])))[.:)]?\**:?(?:\s|$)/;
const FIELD = /^\s*(?:[-*+]\s+)?\**(files?|check|after)\**:\**(.*)/i;

export interface Box {
  done: boolean;
  /** Within the line. */
  markStart: number;
  markLength: number;
  writtenId?: string;
  text: string;
}

export function splitId(content: string): { writtenId?: string; text: string } {
  const match = ID.exec(content);
  if (!match) return { text: content };
  const text = content.slice(match[0].length).trim();
  // In `**1.1 Title**` the ID took the opening stars.
  const unpaired = match[0].split('**').length === 2;
  return { writtenId: match[1] ?? match[2], text: unpaired ? text.replace('**', '') : text };
}

export function readBox(line: string): Box | undefined {
  const match = BOX.exec(line);
  if (!match) return undefined;
  const [, lead = '', mark = match[3] ?? '', , content = ''] = match;
  return {
    done: /x/i.test(mark),
    markStart: lead.length,
    markLength: mark.length,
    ...splitId(content.trim()),
  };
}

export interface Fields {
  files: string[];
  check?: string;
  after: string[];
}

const listIn = (value: string): string[] =>
  value
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item && !/^(none|n\/a|-)$/i.test(item));

/** Adds a `files:`, `check:` or `after:` line to the fields. False for any other line. */
export function readField(line: string, fields: Fields): boolean {
  const [, name, rest = ''] = FIELD.exec(line) ?? [];
  if (!name) return false;
  const value = rest.trim();
  const spans = codeSpansIn(value);
  if (/^check/i.test(name)) {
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

/** Several spans with only commas or "and" between them must all pass; after other words, a span is a remark. */
function commandIn(value: string, spans: string[]): string | undefined {
  return /^(`[^`]+`(,|,? and|\s*&&)\s*)+`[^`]+`$/.test(value) ? spans.join(' && ') : spans[0];
}

/** The command in "Lint: `npm run lint`", "Run `make`" or "`make` passes". Other code in a gate is only a mention. */
export function gateCommand(text: string): string | undefined {
  const [command] = codeSpansIn(text);
  const before = text.slice(0, text.indexOf('`')).trimEnd();
  const after = text.slice(text.lastIndexOf('`') + 1).trim();
  const saysPasses = /^(\.?$|passes|succeeds|is (clean|green)|\()/.test(after);
  return /\brun$/i.test(before) || (saysPasses && /(^|:\**)$/.test(before)) ? command : undefined;
}
