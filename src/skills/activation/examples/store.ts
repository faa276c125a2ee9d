import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { rewriteText } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { withValueAt } from '../../../io/jsonc-edit.ts';
import { withLock } from '../../../io/lock.ts';
import type { Shaped } from '../../../io/shape.ts';
import { checkStored, VERSION_1, valueOrRefusal } from '../../../io/stored.ts';
import { fingerprint, oneLine } from '../../../io/text.ts';

const EMPTY_FILE = '{\n  "version": 1,\n  "skills": {}\n}\n';

const ENTRY = {
  /** The `stampOf` the description that they were written from. People who edit may leave it out. */
  'describes?': 'string',
  examples: 'string[]',
  'not?': 'string[]',
} as const;
const EXAMPLES = { version: VERSION_1, skills: { '[string]': ENTRY } } as const;

export type Entry = Shaped<typeof ENTRY>;
/** By the skill's name. */
export type Entries = Map<string, Entry>;

export const EXAMPLE_SCOPES = ['project', 'personal'] as const;
export type ExampleScope = (typeof EXAMPLE_SCOPES)[number];

/** Not in the plugin's data folder, which may be deleted: examples cost tokens to write. */
export const examplesFile = (host: Host, scope: ExampleScope): string =>
  join(
    scope === 'project' ? join(host.projectDir, '.claude') : host.claudeDir,
    'skill-examples.json',
  );

/** Wrapping a description anew does not change it. */
export const stampOf = (description: string): string => fingerprint(oneLine(description));

export function readEntries(file: string): Entries {
  const value = readJsonc(file);
  if (value === undefined) return new Map();
  const stored = valueOrRefusal(checkStored(value, EXAMPLES, { shownAs: file }));
  return new Map(Object.entries(stored?.skills ?? {}));
}

/** Replaces these skills' entries and keeps the rest. A file that cannot be read is not touched. */
export function saveEntries(file: string, entries: Entries): void {
  mkdirSync(dirname(file), { recursive: true });
  withLock(`${file}.lock`, () => {
    readEntries(file);
    rewriteText(file, (old) => {
      let text = readJsonc(file) === undefined ? old + EMPTY_FILE : old;
      for (const [name, entry] of entries) text = withValueAt(text, ['skills', name], entry, text);
      return text;
    });
  });
}
