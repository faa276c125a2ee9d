import { hasAny, readArguments } from '../shell/options.ts';
import { afterChild, isKnown } from '../shell/state.ts';
import { runChildShell } from '../shell/wrappers.ts';
import {
  type Call,
  finish,
  isOwnUpstream,
  reportMove,
  type Subcommand,
  shortName,
} from './call.ts';

const STRATEGY = 's|strategy= X|strategy-option= S|gpg-sign? cleanup= abort quit continue skip';

export const COMMIT_OPTIONS = `m|message= F|file= C|reuse-message= c|reedit-message= t|template=
  fixup= squash= author= date= cleanup= trailer= pathspec-from-file= S|gpg-sign? u|untracked-files?
  dry-run short porcelain long z|null h|help`;

function commitHere(call: Call, hint?: string) {
  const { repo } = call;
  const branch = repo.head;
  if (!branch) return finish(call);
  const isUnborn = repo.hasBranch(branch) === false;
  const isFirst = isUnborn && repo.refsUnder('refs/heads/').length === 0;
  if (!isFirst) call.report({ does: 'commits to', branch, hint });
  if (isUnborn) repo.setRef(`refs/heads/${branch}`, true);
  return finish(call, isFirst ? 'ok' : 'unknown');
}

const commit: Subcommand = (call) => {
  const given = readArguments(call.args, COMMIT_OPTIONS);
  if (hasAny(given, 'dry-run short porcelain long null help')) return finish(call);
  return commitHere(call, given.options.get('message'));
};

const merge: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(
    call.args,
    `m|message= F|file= into-name= ff ff-only squash commit h|help ${STRATEGY}`,
  );
  const configured = { only: 'ff-only', false: 'no-ff' }[repo.setting('merge.ff') ?? ''];
  const chosen = [...given.options.keys()].findLast((name) => /^(ff|no-ff|ff-only)$/.test(name));
  const mode = chosen ?? configured;
  const leavesUncommitted =
    hasAny(given, 'squash') || (mode === 'no-ff' && hasAny(given, 'no-commit'));
  if (hasAny(given, 'abort quit help') || mode === 'ff-only' || leavesUncommitted)
    return finish(call);
  const isPull = given.words.every(
    (revision) => revision === repo.head || isOwnUpstream(repo, repo.head, revision),
  );
  return isPull && mode !== 'no-ff' && !hasAny(given, 'continue') ? finish(call) : commitHere(call);
};

const pick: Subcommand = (call) => {
  const given = readArguments(call.args, `n|no-commit m|mainline= h|help ${STRATEGY}`);
  return hasAny(given, 'no-commit abort quit help') ? finish(call) : commitHere(call);
};

const am: Subcommand = (call) => {
  const given = readArguments(call.args, 'abort quit show-current-patch? h|help');
  return hasAny(given, 'abort quit show-current-patch help') ? finish(call) : commitHere(call);
};

const rebase: Subcommand = (call) => {
  const { repo, shell } = call;
  const given = readArguments(
    call.args,
    `onto= x|exec= i|interactive root edit-todo h|help C= ${STRATEGY}`,
  );
  // A rebase in progress was judged when it began, or belongs to a pull.
  if (hasAny(given, 'abort quit continue skip edit-todo show-current-patch help'))
    return finish(call);
  const [upstream = '@{u}', other] = hasAny(given, 'root') ? ['', ...given.words] : given.words;
  if (other && other !== 'HEAD') {
    const isDetached = repo.hasBranch(shortName(other)) === false;
    repo.switchTo(isDetached ? '' : shortName(other));
  }
  const rewrites = hasAny(given, 'interactive onto exec');
  const isPull = !rewrites && isOwnUpstream(repo, repo.head, upstream);
  const ends = isPull || shortName(upstream) === repo.head ? finish(call) : commitHere(call);
  const script = given.options.get('exec');
  if (!script) return ends;
  // The script runs on a detached HEAD, so only its pushes and new branches count.
  const before = repo.state;
  repo.setHead('');
  runChildShell(script, ['sh'], afterChild({ ...before, cwd: call.cwd }, repo.state), shell);
  return ends;
};

const reset: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, 'p|patch pathspec-from-file=');
  const [target = '', ...paths] = given.words;
  const [name = ''] = target.split(/[~^]/);
  // A commit ID could be the branch's own history, which is how a commit made by mistake is taken back.
  const isBranch = isKnown(name) && (repo.hasBranch(shortName(name)) || repo.remoteBranch(name));
  const movesHead = paths.length === 0 && given.dashesAt !== 0 && !hasAny(given, 'patch');
  if (repo.head && isBranch && movesHead) reportMove(call, repo.head, target);
  return finish(call);
};

const subtree: Subcommand = (call) => {
  const { options, words } = readArguments(
    call.args,
    'P|prefix= m|message= b|branch= annotate= onto=',
  );
  const [verb, , ref] = words;
  const created = options.get('branch');
  if (created && !call.repo.hasBranch(created)) call.report({ does: 'creates', branch: created });
  if (verb === 'push' && ref)
    call.report({ does: 'pushes to', branch: shortName(ref.replace(/^.*:/, '')) });
  return verb === 'add' || verb === 'merge' || verb === 'pull' ? commitHere(call) : finish(call);
};

export const committing: Record<string, Subcommand> = {
  commit,
  merge,
  'cherry-pick': pick,
  revert: pick,
  am,
  rebase,
  reset,
  subtree,
  'filter-branch': commitHere,
};
