import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { Refusal } from './errors.ts';
import { readText } from './files.ts';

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
export const readJsonc = (file: string): unknown => parseJsonc(readText(file) ?? '', file);
