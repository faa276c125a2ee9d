import { basename, dirname, join, resolve } from 'node:path';
import { isFile, statOf } from '../../io/files.ts';
import { hasAny, readArguments } from '../shell/options.ts';
import { isKnown } from '../shell/state.ts';
import type { Call } from './call.ts';
import { COMMIT_OPTIONS } from './commits.ts';
import { PUSH_OPTIONS } from './push.ts';

interface Verified {
  options: string;
  /** The hooks that `--no-verify` skips. */
  checks: string[];
  /** Those that only another hooks folder skips. */
  others?: string[];
}

const MERGE: Verified = {
  options: 'no-verify m|message= F|file= s|strategy= X|strategy-option=',
  checks: ['pre-merge-commit', 'commit-msg'],
  others: ['prepare-commit-msg', 'post-merge'],
};

const VERIFIED = new Map<string, Verified>(
  Object.entries({
    commit: {
      options: `n|no-verify ${COMMIT_OPTIONS}`,
      checks: ['pre-commit', 'commit-msg'],
      others: ['prepare-commit-msg', 'post-commit'],
    },
    push: { options: `no-verify ${PUSH_OPTIONS}`, checks: ['pre-push'] },
    merge: MERGE,
    pull: MERGE,
    rebase: { options: 'no-verify x|exec= onto=', checks: ['pre-rebase'] },
    am: { options: 'n|no-verify', checks: ['applypatch-msg', 'pre-applypatch'] },
  }),
);

/** Hook managers that the command itself can switch off. */
const OFF_SWITCHES = ['HUSKY', 'LEFTHOOK'];

/** Git's hooks folder under a value of `core.hooksPath`. */
function folderFor({ repo, shell }: Call, setting: string | undefined): string {
  if (setting === undefined) return join(repo.place.commonDir, 'hooks');
  const path = setting.replace(/^~(?=\/)/, () => shell.env.HOME ?? '~');
  return isKnown(path) ? resolve(repo.place.root, path) : path;
}

function isInstalled(folder: string, hook: string): boolean {
  const stats = statOf(join(folder, hook));
  const runs = stats?.isFile() && (process.platform === 'win32' || stats.mode & 0o111);
  // Husky keeps a stub for every hook in `_`, and the project's own one level up.
  const isStub = basename(folder) === '_' && !isFile(join(dirname(folder), hook));
  return Boolean(runs) && !isStub;
}

/** Of `hooks`, those that the repository has. */
function installed(call: Call, hooks: string[]): string[] {
  const folder = folderFor(call, call.repo.storedSetting('core.hooksPath'));
  return hooks.filter((hook) => isInstalled(folder, hook));
}

function usesAnotherFolder(call: Call): boolean {
  const { repo } = call;
  const override = repo.override('core.hooksPath');
  if (override === undefined) return false;
  return folderFor(call, override) !== folderFor(call, repo.storedSetting('core.hooksPath'));
}

function skippedByConfig(call: Call): string[] {
  const given = readArguments(call.args, 'f|file= type= unset unset-all');
  const [verb] = given.words;
  const [key, value] = verb === 'set' || verb === 'unset' ? given.words.slice(1) : given.words;
  const unsets = verb === 'unset' || hasAny(given, 'unset unset-all');
  if (key?.toLowerCase() !== 'core.hookspath' || (!unsets && value === undefined)) return [];

  const folder = folderFor(call, unsets ? undefined : value);
  const hooks = new Set([...VERIFIED.values()].flatMap(({ checks }) => checks));
  return installed(call, [...hooks]).filter((hook) => !isInstalled(folder, hook));
}

/** The repository's own hooks that a command would keep from running. */
export function hooksSkipped(subcommand: string, call: Call): string[] {
  if (subcommand === 'config') return skippedByConfig(call);
  const verified = VERIFIED.get(subcommand);
  if (!verified) return [];
  const { options, checks, others = [] } = verified;
  const given = readArguments(call.args, options);
  if (hasAny(given, 'dry-run help abort quit')) return [];

  const { variables } = call.repo.state;
  const isSwitchedOff = OFF_SWITCHES.some((name) => /^(0|false)$/.test(variables.get(name) ?? ''));
  if (isSwitchedOff || usesAnotherFolder(call)) return installed(call, [...checks, ...others]);
  return hasAny(given, 'no-verify') ? installed(call, checks) : [];
}
