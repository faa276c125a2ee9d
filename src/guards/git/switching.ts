import { basename } from 'node:path';
import { statOf } from '../../io/files.ts';
import { pathFrom } from '../shell/folders.ts';
import { type Arguments, hasAny, readArguments } from '../shell/options.ts';
import { isKnown, type State, UNKNOWN } from '../shell/state.ts';
import { attempt, type Call, createBranch, finish, type Subcommand, shortName } from './call.ts';
import { withRepository } from './locate.ts';
import { Repo } from './repo.ts';

const SHARED =
  'orphan= t|track? d|detach f|force m|merge guess conflict= ignore-other-worktrees h|help';

/** Puts a worktree on a branch, or on none. */
type Enter = (branch: string) => void;

function enterNew(
  call: Call,
  name: string,
  start: string | undefined,
  mayExist: boolean,
  enter: Enter,
): State[] {
  const { repo } = call;
  const exists = repo.hasBranch(name);
  if (exists && !mayExist) return finish(call, 'failed');
  const succeeds = start ? repo.resolves(start) : true;
  // The name is refused even if the start is wrong, since the next try would only mend that.
  const isInvented = !exists && repo.remoteBranch(start ?? '')?.[1] !== name;
  if (succeeds === false && isInvented) call.report({ does: 'creates', branch: name });
  return attempt(call, succeeds, () => {
    createBranch(call, name, start);
    enter(name);
  });
}

function enterExisting(
  call: Call,
  revision: string,
  given: Arguments,
  enter: Enter,
  mayDetach = true,
): State[] {
  const { repo } = call;
  const goesBack = revision === '-' || revision === '@{-1}';
  const name = goesBack ? repo.previous : revision.replace(/^@\{-\d+\}$/, UNKNOWN);
  if (hasAny(given, 'detach')) return attempt(call, repo.resolves(name), () => enter(''));
  if (repo.hasBranch(name)) {
    const mayShare = name === repo.head || hasAny(given, 'ignore-other-worktrees');
    const isTaken = !mayShare && repo.isCheckedOutElsewhere(name);
    return attempt(call, !isTaken, () => enter(name));
  }
  const resolves = isKnown(name) ? repo.resolves(name) : undefined;
  if (resolves || repo.remoteBranch(name))
    return attempt(call, mayDetach && resolves, () => enter(''));
  const remote = repo.remoteWith(name);
  if (hasAny(given, 'no-guess') && repo.hasBranch(name) === false) return finish(call, 'failed');
  return attempt(call, remote ? true : resolves, () => {
    createBranch(call, name, `${remote ?? 'origin'}/${name}`);
    enter(name);
  });
}

function change(call: Call, given: Arguments, mayDetach: boolean): State[] {
  const { repo } = call;
  const { options, words } = given;
  const [revision] = words;
  const enter: Enter = (branch) => repo.switchTo(branch);
  if (hasAny(given, 'help')) return finish(call);
  if (options.has('orphan')) return enterNew(call, options.get('orphan') ?? '', '', false, enter);
  const tracked = revision && options.has('track') ? repo.remoteBranch(revision)?.[1] : undefined;
  const forced = options.get('force-create') ?? options.get('B');
  const name = forced ?? options.get('create') ?? options.get('b') ?? tracked;
  if (name) {
    const start = revision === '-' ? repo.previous : revision;
    return enterNew(call, name, start, Boolean(forced), enter);
  }
  const staysPut = !revision || revision === 'HEAD' || revision === '@';
  if (staysPut && !options.has('detach')) return finish(call);
  return enterExisting(call, revision ?? 'HEAD', given, enter, mayDetach);
}

export function isPath({ repo, cwd }: Call, word: string): boolean {
  // No ref starts with a dot.
  if (word.startsWith('.') && !word.startsWith('...')) return true;
  const path = pathFrom(cwd, word);
  if (repo.resolves(word) || repo.remoteWith(word)) return false;
  if (word.includes('*')) return true;
  return isKnown(path) && (Boolean(statOf(path)) || repo.disk.isTracked(cwd, word));
}

const checkout: Subcommand = (call) => {
  const given = readArguments(call.args, `b= B= p|patch pathspec-from-file= ${SHARED}`);
  const [first = '', second] = given.words;
  if (hasAny(given, 'b B orphan')) return change(call, given, true);
  const restoresFiles =
    second ||
    given.dashesAt === 0 ||
    hasAny(given, 'patch pathspec-from-file') ||
    isPath(call, first);
  return restoresFiles ? finish(call) : change(call, given, true);
};

const worktree: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, 'b= B= d|detach f|force reason= orphan h|help');
  const [verb, path, revision] = given.words;
  if (verb === 'remove' || verb === 'prune') repo.mark('pruned');
  if (verb !== 'add' || !path || hasAny(given, 'help')) return finish(call);
  if (hasAny(given, 'force')) given.options.set('ignore-other-worktrees', '');
  const enter: Enter = (branch) => {
    const root = pathFrom(call.cwd, path);
    const [state, place] = withRepository(repo.state, root, repo.place.commonDir);
    const added = new Repo(place, state, repo.disk);
    added.setHead(branch);
    repo.state = added.state;
  };
  const name = given.options.get('B') ?? given.options.get('b');
  if (name) return enterNew(call, name, revision, hasAny(given, 'B'), enter);
  if (revision || hasAny(given, 'detach'))
    return enterExisting(call, revision ?? 'HEAD', given, enter);
  // With nothing else to go by, git names the branch after the folder.
  const implied = basename(path);
  if (repo.hasBranch(implied)) return enterExisting(call, implied, given, enter);
  return enterNew(call, implied, undefined, false, enter);
};

const stash: Subcommand = (call) => {
  const [verb = 'push', name] = call.args;
  if (/^(push$|save$|-)/.test(verb)) return finish(call, 'ok');
  if (verb !== 'branch' || !name) return finish(call);
  return enterNew(call, name, undefined, false, (branch) => call.repo.switchTo(branch));
};

const symbolicRef: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, 'm= short');
  const [name, target] = given.words;
  if (name !== 'HEAD') return finish(call);
  if (!target && !repo.head) return finish(call, 'failed', '');
  if (!target)
    return finish(call, 'ok', `${hasAny(given, 'short') ? '' : 'refs/heads/'}${repo.head}\n`);
  if (!repo.hasRef(target)) createBranch(call, shortName(target), '');
  repo.setHead(shortName(target));
  return finish(call, 'ok');
};

export const switching: Record<string, Subcommand> = {
  checkout,
  switch: (call) =>
    change(call, readArguments(call.args, `c|create= C|force-create= ${SHARED}`), false),
  worktree,
  stash,
  'symbolic-ref': symbolicRef,
};
