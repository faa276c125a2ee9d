import type { AfterEditEvent, EditInput } from '../../../types/hooks.ts';
import { readText } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { fingerprint } from '../../io/text.ts';
import { plainText } from './scope.ts';

const snapshotTopic = (file: string) => `before-${fingerprint(file)}`;
const originalTopic = (file: string) => `original-${fingerprint(file)}`;

export const currentText = (file: string): string => plainText(readText(file) ?? '');

export function takeSnapshot(memory: Memory, file: string): string {
  const text = currentText(file);
  memory.set(snapshotTopic(file), text);
  return text;
}

/** Undefined when the new text is not at exactly one place. */
function undo(after: string, input: EditInput): string | undefined {
  let text = after;
  for (const { old_string, new_string, replace_all } of (input.edits ?? [input]).toReversed()) {
    if (old_string === undefined || !new_string) return undefined;
    const parts = text.split(plainText(new_string));
    if (parts.length < 2 || (parts.length > 2 && !replace_all)) return undefined;
    text = parts.join(plainText(old_string));
  }
  return text;
}

/** The file's text before an edit, from the best witness there is. A new file was empty. */
export function textBefore(
  memory: Memory,
  event: AfterEditEvent,
  file: string,
  after: string,
): string | undefined {
  const reported = event.tool_response?.originalFile;
  const snapshot =
    typeof reported === 'string' ? plainText(reported) : memory.last<string>(snapshotTopic(file));
  memory.forget(snapshotTopic(file));
  const isNew = reported === null && !event.tool_input.old_string;
  return snapshot ?? undo(after, event.tool_input) ?? (isNew ? '' : undefined);
}

/** Keeps the text that a file had before the conversation first edited it. */
export function keepOriginal(memory: Memory, file: string, before: string | undefined): void {
  if (memory.firstTime(originalTopic(file)) && before !== undefined)
    memory.set(originalTopic(file), before);
}

export const originalOf = (memory: Memory, file: string): string | undefined =>
  memory.last(originalTopic(file));
