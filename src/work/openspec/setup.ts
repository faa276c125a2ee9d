import { join } from 'node:path';
import { isFile, isFolder, namesIn, readText, stampOf } from '../../io/files.ts';
import type { Shaped } from '../../io/shape.ts';
import { readStored, VERSION_1 } from '../../io/stored.ts';
import { stateFolder } from '../catalog/roots.ts';

/**
 * What OpenSpec last said of a project that has its own schema or a store.
 * Hooks read only this.
 */
const SETUP = {
  version: VERSION_1,
  /** The folder that holds `openspec/changes`: the store, or the project itself. */
  home: 'string',
  /** For each schema, the files of a change that hold its tasks, as a path or a glob. */
  tracks: { '[string]': 'string' },
  /** The files that the answer depends on, each with its stamp. */
  stamps: [['string', 'string'], '[]'],
} as const;

export type Setup = Shaped<typeof SETUP>;

const DEFAULT_SCHEMA = 'spec-driven';

export const setupFile = (root: string): string => join(stateFolder(root), 'openspec.json');

export const configFiles = (home: string): string[] =>
  ['config.yaml', 'config.yml'].map((name) => join(home, 'openspec', name));

/** A YAML parser would double the time of every status call, and these keys hold one word. */
function settingIn(files: string[], key: string): string | undefined {
  const text = readText(files.find(isFile) ?? '') ?? '';
  const value = new RegExp(String.raw`^["']?${key}["']?[ \t]*:\s*["']?([^\s"'#]+)`, 'm').exec(text);
  return value?.[1];
}

export const storeOf = (root: string): string | undefined => settingIn(configFiles(root), 'store');

export const schemaOf = (home: string, change: string): string =>
  settingIn([join(change, '.openspec.yaml')], 'schema') ??
  settingIn(configFiles(home), 'schema') ??
  DEFAULT_SCHEMA;

/** The schemas in use whose files only OpenSpec can find. */
export function customSchemas(home: string): string[] {
  const changes = join(home, 'openspec', 'changes');
  const used = ['', ...namesIn(changes)].map((name) => schemaOf(home, join(changes, name)));
  const isReplaced = isFolder(join(home, 'openspec', 'schemas', DEFAULT_SCHEMA));
  return [...new Set(used)].filter((schema) => schema !== DEFAULT_SCHEMA || isReplaced);
}

export const isCustomised = (root: string): boolean =>
  isFolder(join(root, 'openspec')) && Boolean(storeOf(root) || customSchemas(root).length);

export function savedSetup(root: string): Setup | undefined {
  if (!isFolder(join(root, 'openspec'))) return undefined;
  const { value } = readStored(setupFile(root), SETUP);
  if (!value) return undefined;
  const { home } = value;
  // We write in a store, so no other folder may pass for one.
  const isStore = storeOf(root) && isFile(join(home, '.openspec-store', 'store.yaml'));
  return home === root || isStore ? value : undefined;
}

export const isCurrent = ({ home, tracks, stamps }: Setup): boolean =>
  stamps.every(([path, stamp]) => stampOf(path) === stamp) &&
  customSchemas(home).every((schema) => Object.hasOwn(tracks, schema));

/** Whether a change has a schema that OpenSpec has not yet explained to us. */
export function hasUnknownSchema(root: string, change: string): boolean {
  const { home = root, tracks = {} } = savedSetup(root) ?? {};
  const schema = schemaOf(home, change);
  return schema !== DEFAULT_SCHEMA && !Object.hasOwn(tracks, schema);
}

export const openSpecHome = (root: string): string => savedSetup(root)?.home ?? root;
