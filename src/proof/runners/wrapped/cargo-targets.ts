import { dirname, join, resolve } from 'node:path';
import { isFile, realPath } from '../../../io/files.ts';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import { runProgram } from '../../../io/program.ts';
import type { RunRecord } from '../records.ts';
import type { Call } from './wrapper.ts';

export interface Target {
  name: string;
  kind: string[];
  src_path: string;
  test?: boolean;
  'required-features'?: string[];
}

export interface Workspace {
  workspace_root: string;
  workspace_default_members?: string[];
  packages: { id: string; name: string; targets: Target[] }[];
}

const CHOOSES_TARGETS = /^(-p|--(package|exclude|lib|bins?|examples?|test|bench(es)?|doc)(=|$))/;

/** The words after any `+toolchain`. */
export const commandOf = (args: string[]): string[] => args.filter((word) => !/^[+-]/.test(word));

export function readWorkspace(call: Call): Workspace {
  const at = call.args.findIndex((word) => word.startsWith('--manifest-path'));
  const manifest = at < 0 ? [] : call.args.slice(at, at + (call.args[at]?.includes('=') ? 1 : 2));
  const args = ['metadata', '--no-deps', '--offline', '--format-version=1', ...manifest];
  const found = parseOrUndefined(runProgram(resolve(call.cwd, call.program), args, call).stdout);
  return isObject(found)
    ? (found as unknown as Workspace)
    : { workspace_root: call.cwd, packages: [] };
}

/**
 * The flags, narrowed with `--test` if every wanted Rust file is an integration test that the
 * command selects. A test among the source may be anywhere in its crate.
 */
export function narrowed(flags: string[], workspace: Workspace, only: string[] = []): string[] {
  if (flags.some((flag) => CHOOSES_TARGETS.test(flag))) return flags;
  const isWhole = flags.includes('--workspace') || flags.includes('--all');
  const selected = workspace.packages
    .filter(({ id }) => isWhole || workspace.workspace_default_members?.includes(id))
    .flatMap(({ targets }) => targets);
  const isPlain = (target: Target) => target.test && !target['required-features']?.length;
  const names = only
    .filter((file) => file.endsWith('.rs') && isFile(file))
    .map(
      (file) =>
        selected.find(({ kind, src_path }) => kind[0] === 'test' && realPath(src_path) === file)
          ?.name,
    );
  // `--test` goes by name, and two packages may share one.
  const isSafe = (name?: string) =>
    name && selected.filter((each) => each.name === name).every(isPlain);
  if (names.length === 0 || !names.every(isSafe)) return flags;
  return [
    ...flags.filter((flag) => !/^--(tests|all-targets)$/.test(flag)),
    ...names.map((name) => `--test=${name}`),
  ];
}

/** Follows the test's modules from its target's root, for as long as each has a file. */
export function placeOf(name: string, root: string | undefined): RunRecord {
  const titles = name.split('::');
  let file = root;
  let folder = dirname(root ?? '');
  for (const module of root ? titles.slice(0, -1) : []) {
    folder = join(folder, module);
    file = [`${folder}.rs`, join(folder, 'mod.rs')].find(isFile) ?? file;
  }
  return { key: `${root} ${name}`, file, titles };
}

export const kindOfPanic = (message: string): RunRecord['kind'] =>
  /^assertion|did not panic|panicked at '?assertion/m.test(message) ? 'assertion' : 'error';
