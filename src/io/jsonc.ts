import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { Refusal } from './errors.ts';
import { readDecoded } from './files.ts';

/** JSON as people write it, with comments and trailing commas. Undefined when there is nothing but comments. */
export function parseJsonc(text: string, file: string): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    throw new Refusal(`${file} is nested too deeply to read.`);
  }
  const [first] = errors;
  if (!first) return value;
  const lines = text.slice(0, first.offset).split(/\r\n|\r|\n/);
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  throw new Refusal(
    `${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1} is not valid JSON: ${cause.toLowerCase()}.`,
  );
}

/** Undefined when the file is missing or empty; a Refusal with the line when it is broken. */
export function readJsonc(file: string): unknown {
  const { text = '', encoding } = readDecoded(file) ?? {};
  const value = parseJsonc(text, file);
  // Western text has an accent here and there. A run of them is Cyrillic or Asian text that was misread.
  if (encoding === 'windows-1252' && /[^ -~]{3}/.test(JSON.stringify(value) ?? '')) {
    throw new Refusal(
      `${file} is in a legacy code page that cannot be identified. Save it as UTF-8.`,
    );
  }
  return value;
}
