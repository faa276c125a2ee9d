import { resolve } from 'node:path';
import type { AfterEditEvent, BeforeEditEvent, EditInput, Replacement } from '../../types/hooks.ts';
import type { Memory } from '../io/memory.ts';

/** The absolute path that an edit tool is about to change, or has changed. */
export function editedPath({
  tool_input: input,
  cwd,
}: BeforeEditEvent | AfterEditEvent): string | undefined {
  const path = input?.file_path ?? input?.notebook_path;
  return typeof path === 'string' ? resolve(cwd, path) : undefined;
}

const withPlainLineEnds = (text: string): string => text.replaceAll('\r\n', '\n');

/** The client also finds text whose quotes are curly in the file and straight in the request. */
const withStraightQuotes = (text: string): string =>
  text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');

function replaceIn(
  text: string,
  { old_string = '', new_string = '', replace_all }: Partial<Replacement>,
) {
  const [wanted, replacement] = [withPlainLineEnds(old_string), withPlainLineEnds(new_string)];
  if (wanted === '') return text.trim() === '' ? replacement : undefined;
  const start = text.includes(wanted)
    ? text.indexOf(wanted)
    : withStraightQuotes(text).indexOf(withStraightQuotes(wanted));
  if (start < 0) return undefined;
  const found = text.slice(start, start + wanted.length);
  return replace_all
    ? text.replaceAll(found, () => replacement)
    : text.replace(found, () => replacement);
}

/** The file's text after the edit, with `\n` line ends; undefined when the tool itself will fail. */
export function textAfterEdit(before: string, input: EditInput): string | undefined {
  const whole = input.content ?? input.new_source;
  if (whole !== undefined) return withPlainLineEnds(whole);
  let text: string | undefined = withPlainLineEnds(before);
  for (const replacement of input.edits ?? [input])
    text = text === undefined ? text : replaceIn(text, replacement);
  return text;
}

const EDITED = 'edited-files';

export const noteEdited = (memory: Memory, path: string): void => memory.add(EDITED, path);

/** Absolute paths of what this conversation edited, the latest last. */
export const editedFiles = (memory: Memory): string[] =>
  [...new Set(memory.all<string>(EDITED).reverse())].reverse();
