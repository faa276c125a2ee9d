import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { readText, realPath, stampOf, writeAtomic } from '../../io/files.ts';
import { isObject } from '../../io/json.ts';
import { rootsAround } from '../catalog/roots.ts';
import { askOpenSpec } from './cli.ts';
import {
  configFiles,
  customSchemas,
  isCurrent,
  isCustomised,
  type Setup,
  savedSetup,
  setupFile,
  storeOf,
} from './setup.ts';

/**
 * Whether reading the work of this project, or of a package in it, would now run the OpenSpec CLI.
 */
export const needsOpenSpec = (top: string): boolean =>
  rootsAround(top).some((root) => {
    const saved = savedSetup(root);
    return saved ? !isCurrent(saved) || storeOf(root) : isCustomised(root);
  });

function askHome(root: string, env: Env): string {
  if (!storeOf(root)) return root;
  const answer = askOpenSpec(root, env, ['list']).root;
  const home = isObject(answer) && typeof answer.path === 'string' ? answer.path : root;
  return realPath(home) === realPath(root) ? root : home;
}

function askSchemaFile(root: string, env: Env, home: string, schema: string): string {
  const { path } = askOpenSpec(root, env, ['schema', 'which', '--', schema], home);
  if (typeof path !== 'string') throw new Refusal(`OpenSpec knows no schema ${schema}.`);
  return join(path, 'schema.yaml');
}

function readSchema(file: string): { apply?: { tracks?: unknown }; artifacts?: unknown } {
  // Loaded only here, so that the compiled `status` does not carry a YAML parser.
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const { yaml } = require('gray-matter').engines;
  const text = readText(file) ?? '';
  try {
    return yaml.parse(text) ?? {};
  } catch (error) {
    throw new Refusal(`${file} is not valid YAML: ${messageOf(error)}`);
  }
}

/** OpenSpec names the schema's file, but none of its commands prints this one setting. */
function trackedBy(schemaFile: string): string {
  const { apply, artifacts } = readSchema(schemaFile);
  const listed: unknown[] = Array.isArray(artifacts) ? artifacts : [];
  const tasks = listed.filter(isObject).find(({ id }) => id === 'tasks');
  return String(apply?.tracks ?? tasks?.generates ?? 'tasks.md');
}

/**
 * Asks where changes and their tasks are, if they are not where they usually are.
 * Never call it from a hook.
 */
export function learnSetup(root: string, env: Env, { again = false } = {}): void {
  const saved = savedSetup(root);
  if (!saved && !isCustomised(root)) return;
  if (saved && isCurrent(saved) && !(again && storeOf(root))) return;

  const home = askHome(root, env);
  const files = new Map(
    customSchemas(home).map((schema) => [schema, askSchemaFile(root, env, home, schema)]),
  );
  const sources = [
    ...[root, home].flatMap(configFiles),
    join(home, 'openspec', 'schemas'),
    ...files.values(),
  ];
  const setup: Setup = {
    version: 1,
    home,
    tracks: Object.fromEntries([...files].map(([schema, file]) => [schema, trackedBy(file)])),
    stamps: sources.map((path) => [path, stampOf(path)]),
  };
  writeAtomic(setupFile(root), JSON.stringify(setup));
}
