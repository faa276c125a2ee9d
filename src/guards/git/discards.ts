import { pathFrom } from '../shell/folders.ts';
import { type Arguments, hasAny, readArguments } from '../shell/options.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { type Call, shortName } from './call.ts';
import { refspecsIn } from './refspecs.ts';
import { isPath } from './switching.ts';
import type { Discard, LeaveCommits } from './threats.ts';

type Reader = (call: Call) => Discard[];

export const STAGES: Discard = { kind: 'shuffle', into: 'index' };
const UNSTAGES: Discard = { kind: 'shuffle', into: 'untracked' };

const overwrite = (source?: string, paths: string[] = []): Discard => ({
  kind: 'overwrite',
  source,
  paths,
});

const headRef = ({ repo }: Call): string => (repo.head ? `refs/heads/${repo.head}` : 'HEAD');

/** `HEAD` on the disk is not `HEAD` after an earlier switch in the line. */
function revisionMeant(call: Call, revision = 'HEAD'): string {
  if (revision === '-') return call.repo.previous;
  if (revision.startsWith('@{')) return revision;
  return revision.replace(/^(HEAD|@)(?=$|[~^])/, () => headRef(call));
}

const leave = (call: Call, ref: string, target?: string): LeaveCommits => ({
  kind: 'leave commits',
  ref,
  target: target && revisionMeant(call, target),
});

/** Nothing for a branch that is new, which is the everyday case. */
const moveBranch = (call: Call, name: string, target = 'HEAD'): Discard[] =>
  call.repo.hasBranch(name) === false ? [] : [leave(call, `refs/heads/${name}`, target)];

const pathsIn = (given: Arguments, from = 0): string[] =>
  hasAny(given, 'pathspec-from-file') ? [] : given.words.slice(from);

const reset: Reader = (call) => {
  const given = readArguments(call.args, 'hard merge keep soft mixed recurse-submodules?');
  const [target] = given.dashesAt === 0 ? [] : given.words;
  const isMove = target && target !== 'HEAD';
  const commits = isMove ? [leave(call, headRef(call), target)] : [];

  if (hasAny(given, 'keep')) return commits;
  if (hasAny(given, 'hard merge'))
    return [overwrite(revisionMeant(call, target)), ...commits, ...inSubmodules(given)];
  return [UNSTAGES, ...commits.map((discard) => ({ ...discard, keepsChanges: true }))];
};

const inSubmodules = (given: Arguments): Discard[] =>
  hasAny(given, 'recurse-submodules') ? [{ kind: 'reset submodules' }] : [];

function changeBranch(call: Call, given: Arguments): Discard[] {
  const { repo } = call;
  const [revision] = given.words;
  const replaced = given.options.get('B') ?? given.options.get('force-create');
  const isForced = hasAny(given, 'force discard-changes');
  const leavesDetached = !repo.head && revision;

  const remote = revision && !repo.resolves(revision) && repo.remoteWith(revision);
  const source = remote ? `${remote}/${revision}` : revisionMeant(call, revision);
  return [
    ...(isForced ? [overwrite(source), ...inSubmodules(given)] : []),
    ...(replaced ? moveBranch(call, replaced, revision) : []),
    ...(leavesDetached ? [leave(call, 'HEAD', revision)] : []),
  ];
}

const checkout: Reader = (call) => {
  const given = readArguments(
    call.args,
    'b= B= orphan= f|force p|patch conflict= pathspec-from-file= t|track? recurse-submodules?',
  );
  if (hasAny(given, 'b B orphan detach')) return changeBranch(call, given);

  const [first = '', second] = given.words;
  // It is most likely a branch, which is worth a snapshot but no question.
  const isDoubtful = !isKnown(first) && given.dashesAt === undefined;
  if (isDoubtful && isKnown(call.cwd)) return [overwrite(UNKNOWN)];

  const startsWithPath =
    given.dashesAt === undefined ? first && isPath(call, first) : given.dashesAt === 0;
  if (startsWithPath && first) return [overwrite(undefined, pathsIn(given))];
  if (second || hasAny(given, 'patch pathspec-from-file'))
    return [overwrite(first ? revisionMeant(call, first) : undefined, pathsIn(given, 1))];
  return changeBranch(call, given);
};

const switchBranch: Reader = (call) => {
  const spec = 'c|create= C|force-create= orphan= f|force discard-changes recurse-submodules?';
  return changeBranch(call, readArguments(call.args, spec));
};

const restore: Reader = (call) => {
  const given = readArguments(call.args, 's|source= S|staged W|worktree pathspec-from-file=');
  const isStaged = hasAny(given, 'staged');
  if (isStaged && !hasAny(given, 'worktree')) return [UNSTAGES];
  const source = given.options.get('source') ?? (isStaged ? 'HEAD' : undefined);
  return [overwrite(source && revisionMeant(call, source), pathsIn(given))];
};

const clean: Reader = ({ args, repo }) => {
  const given = readArguments(args, 'f|force n|dry-run i|interactive e|exclude= q|quiet');
  const isPlain = args.every(isKnown);
  const needsForce = !/^(false|no|off|0)$/i.test(repo.setting('clean.requireForce') ?? '');
  const isRefused = isPlain && needsForce && !hasAny(given, 'force interactive');
  if (isRefused || hasAny(given, 'dry-run')) return [];

  const options = [...'dxX'].filter((letter) => hasAny(given, letter)).map((one) => `-${one}`);
  // Twice forced, it removes nested repositories too.
  const forces = args.join(' ').match(/(?<=(^| )-[a-zX]*)f|--f/g) ?? [];
  if (forces.length > 1) options.push('-ff');
  if (!isPlain) options.push('-d');
  return [{ kind: 'clean', options: [...options, ...exclusionsIn(args)], paths: given.words }];
};

/** `-e` may be repeated, and the reader of options keeps only the last. */
const exclusionsIn = (args: string[]): string[] =>
  args.flatMap((arg, index) => {
    if (!arg.startsWith('-')) return [];
    const pair = args.slice(index, index + 2);
    const isExclusion = readArguments([arg], 'e|exclude=').options.has('exclude');
    const pattern = isExclusion && readArguments(pair, 'e|exclude=').options.get('exclude');
    return pattern && isKnown(pattern) ? `--exclude=${pattern}` : [];
  });

const stash: Reader = ({ args }) => {
  const [verb = 'push', entry = '0'] = readArguments(args, 'm|message=').words;
  if (verb === 'drop') return [{ kind: 'drop stash', entry }];
  if (verb === 'pop') return [{ kind: 'drop stash', entry, keepsChanges: true }];
  if (verb === 'clear') return [{ kind: 'drop stash' }];
  const onlyReads = /^(list|show|apply|branch|create)$/.test(verb);
  return onlyReads ? [] : [{ kind: 'shuffle', into: 'stash' }];
};

const reflog: Reader = ({ args }) => {
  const given = readArguments(args, 'n|dry-run all');
  const [verb = '', ...refs] = given.words;
  const reachesStash = hasAny(given, 'all') || refs.some((ref) => ref.includes('stash'));
  const deletes = /^(expire|delete|drop)$/.test(verb) && !hasAny(given, 'dry-run');
  return deletes && reachesStash ? [{ kind: 'drop stash' }] : [];
};

const branch: Reader = (call) => {
  const given = readArguments(call.args, 'd|delete f|force m|move c|copy r|remotes');
  const [name, start] = given.words;
  if (!name || !hasAny(given, 'force D M C') || hasAny(given, 'remotes')) return [];
  if (hasAny(given, 'delete D')) return given.words.map((one) => leave(call, `refs/heads/${one}`));
  if (!hasAny(given, 'move copy M C')) return moveBranch(call, name, start);
  return start ? moveBranch(call, start, name) : moveBranch(call, name);
};

const tag: Reader = (call) => {
  const given = readArguments(call.args, 'd|delete m|message=');
  return hasAny(given, 'delete') ? given.words.map((one) => leave(call, `refs/tags/${one}`)) : [];
};

const updateRef: Reader = (call) => {
  const given = readArguments(call.args, 'm=');
  const [name = '', value] = given.words;
  if (name === 'refs/stash') return [{ kind: 'drop stash' }];
  const ref = name === 'HEAD' ? headRef(call) : name;
  if (!/^refs\/(heads|tags)\//.test(ref)) return [];
  return [leave(call, ref, hasAny(given, 'd') ? undefined : value)];
};

const fetch: Reader = (call) => {
  const given = readArguments(call.args, 'f|force depth=');
  const forced = given.words.slice(1).filter((word) => hasAny(given, 'force') || word[0] === '+');
  return refspecsIn(forced).flatMap(({ target }) =>
    target && !target.includes('*') ? moveBranch(call, shortName(target), UNKNOWN) : [],
  );
};

/** Giving up a merge or the like throws away the conflicts that were resolved. */
const giveUp: Reader = ({ args }) =>
  hasAny(readArguments(args, 'abort skip m|message='), 'abort skip') ? [overwrite('HEAD')] : [];

const rebase: Reader = (call) => {
  const given = readArguments(call.args, 'abort onto= i|interactive x|exec= X= s=');
  if (hasAny(given, 'abort')) return [...giveUp(call), leave(call, 'HEAD')];
  if (!hasAny(given, 'onto interactive')) return giveUp(call);
  const [, other] = given.words;
  return [leave(call, other ? `refs/heads/${other}` : headRef(call))];
};

const remove: Reader = ({ args }) => {
  const given = readArguments(args, 'f|force cached n|dry-run pathspec-from-file=');
  if (hasAny(given, 'cached')) return [UNSTAGES];
  const isForced = hasAny(given, 'force') && !hasAny(given, 'dry-run');
  return isForced ? [overwrite('HEAD', pathsIn(given))] : [];
};

const move: Reader = ({ args }) => {
  const given = readArguments(args, 'f|force n|dry-run');
  if (!hasAny(given, 'force') || hasAny(given, 'dry-run')) return [];
  return [{ kind: 'replace paths', paths: given.words.slice(-1) }];
};

const worktree: Reader = (call) => {
  const given = readArguments(call.args, 'f|force b= B= reason=');
  const [verb, path, revision] = given.words;
  const replaced = given.options.get('B');
  if (verb === 'add' && replaced) return moveBranch(call, replaced, revision);
  if (verb !== 'remove' || !path) return [];
  const forced = hasAny(given, 'force');
  return [{ kind: 'remove worktree', path: pathFrom(call.cwd, path), forced }];
};

const submodule: Reader = ({ args }) => {
  const given = readArguments(args, 'f|force');
  const isReset = /^(update|deinit)$/.test(given.words[0] ?? '') && hasAny(given, 'force');
  return isReset ? [{ kind: 'reset submodules' }] : [];
};

const readTree: Reader = (call) => {
  const given = readArguments(call.args, 'reset');
  const isReset = hasAny(given, 'reset') && hasAny(given, 'u');
  return isReset ? [overwrite(revisionMeant(call, given.words.at(-1)))] : [];
};

const checkoutIndex: Reader = ({ args }) => {
  const given = readArguments(args, 'f|force prefix=');
  const isInPlace = hasAny(given, 'force') && !hasAny(given, 'prefix');
  return isInPlace ? [overwrite(undefined, given.words)] : [];
};

/** `git diff | git apply -R` is another spelling of `git restore`. */
const apply: Reader = ({ args }) => {
  const given = readArguments(args, 'R|reverse check cached');
  return hasAny(given, 'reverse') && !hasAny(given, 'check cached') ? [overwrite('HEAD')] : [];
};

const readers = new Map<string, Reader>(
  Object.entries({
    am: giveUp,
    apply,
    branch,
    checkout,
    'checkout-index': checkoutIndex,
    'cherry-pick': giveUp,
    clean,
    fetch,
    merge: giveUp,
    mv: move,
    'read-tree': readTree,
    rebase,
    reflog,
    reset,
    restore,
    revert: giveUp,
    rm: remove,
    stash,
    submodule,
    switch: switchBranch,
    tag,
    'update-ref': updateRef,
    worktree,
  }),
);

/** Reads no more than the guards do, so that a command which discards nothing costs nothing. */
export const discardsOf = (subcommand: string, call: Call): Discard[] =>
  readers.get(subcommand)?.(call) ?? [];
