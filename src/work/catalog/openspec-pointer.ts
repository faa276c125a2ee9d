import { join } from 'node:path';
import { lineEndOf } from '../../io/encoding.ts';
import { Refusal } from '../../io/errors.ts';
import { readText, rewriteText, writeAtomic } from '../../io/files.ts';
import { isObject, type JsonObject, parseOrUndefined } from '../../io/json.ts';
import { parseJsonc } from '../../io/jsonc.ts';

/** OpenSpec users' own pointer, which other tools read too. */
export const changeFile = (root: string): string => join(root, 'openspec', 'active.json');

/** People and other tools write this file too, so its keys and its syntax are read leniently. */
export function readChangeFile(root: string): JsonObject {
  const file = changeFile(root);
  const text = readText(file) ?? '';
  const value = parseOrUndefined(text) ?? (text.trim() ? parseJsonc(text, file) : undefined) ?? {};
  if (!isObject(value))
    throw new Refusal(`${file} must hold an object, such as {} for no active work.`);
  return value;
}

/** For writers: a broken pointer names no work, and must not stop a checkpoint or an archive halfway. */
export function changeFileIfSound(root: string): JsonObject | undefined {
  try {
    return readChangeFile(root);
  } catch {
    return undefined;
  }
}

export function textAt(pointer: JsonObject, key: string): string | undefined {
  const value = Object.entries(pointer).find(
    ([name]) => name.toLowerCase() === key.toLowerCase(),
  )?.[1];
  return typeof value === 'string' && value.trim() ? value.trim() : undefined;
}

/** `change` gets the old fields, or none when the file is broken: choosing work is how that is repaired. */
export function updateChangeFile(root: string, change: (old: JsonObject) => JsonObject): void {
  rewriteText(changeFile(root), (text) => {
    const old = changeFileIfSound(root);
    if (!old) writeAtomic(`${changeFile(root)}.bak`, text);
    return `${JSON.stringify(change(old ?? {}), null, 2)}\n`.replaceAll('\n', lineEndOf(text));
  });
}
