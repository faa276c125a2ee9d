import { type Arguments, hasAny, readArguments } from '../shell/options.ts';
import {
  attempt,
  type Call,
  createBranch,
  finish,
  reportMove,
  type Subcommand,
  shortName,
} from './call.ts';
import { branchNamed, refspecsIn } from './refspecs.ts';

const LISTING =
  'list all remotes contains no-contains merged no-merged points-at edit-description help';

function renameOrCopy(call: Call, given: Arguments) {
  const { repo } = call;
  const [to, from = repo.head] = given.words.toReversed();
  if (!to || to === from) return finish(call);
  const isBlocked = repo.hasBranch(to) && !hasAny(given, 'M C force');
  return attempt(call, !isBlocked, () => {
    createBranch(call, to, repo.hasBranch(from) === false ? '' : `refs/heads/${from}`);
    if (!hasAny(given, 'move M')) return;
    repo.setRef(`refs/heads/${from}`, false);
    if (repo.head === from) repo.setHead(to);
  });
}

const branch: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(
    call.args,
    `l|list a|all r|remotes contains merged points-at= edit-description show-current sort= format= d|delete m|move
     c|copy f|force u|set-upstream-to= unset-upstream t|track? color? column? abbrev? h|help`,
  );
  const [name, start] = given.words;
  if (hasAny(given, 'show-current')) return finish(call, 'ok', `${repo.head}\n`);
  if (hasAny(given, LISTING)) return finish(call);
  if (hasAny(given, 'move M copy C')) return renameOrCopy(call, given);
  if (hasAny(given, 'delete D')) {
    for (const gone of given.words)
      if (gone !== repo.head) repo.setRef(`refs/heads/${gone}`, false);
  } else if (hasAny(given, 'set-upstream-to')) {
    const upstream = given.options.get('set-upstream-to') ?? '';
    repo.setUpstream(name ?? repo.head, repo.remoteBranch(upstream) ?? ['.', upstream]);
  } else if (hasAny(given, 'unset-upstream'))
    repo.configure(`branch.${name ?? repo.head}.merge`, '');
  else if (name) {
    return attempt(call, !repo.hasBranch(name) || hasAny(given, 'force'), () =>
      createBranch(call, name, start),
    );
  }
  return finish(call);
};

const tag: Subcommand = (call) => {
  const given = readArguments(
    call.args,
    'm|message= F|file= u|local-user= d|delete l|list v|verify',
  );
  const [name] = given.words;
  const lists = hasAny(given, `${LISTING} verify n`);
  if (name && !lists) call.repo.setRef(`refs/tags/${name}`, !hasAny(given, 'delete'));
  return finish(call);
};

const updateRef: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, 'm= stdin no-deref');
  const lines = hasAny(given, 'stdin')
    ? repo.state.input.split('\n').map((line) => line.split(' '))
    : [];
  const updates = lines.flatMap(([verb, ...rest]) =>
    verb === 'update' || verb === 'create' ? [rest] : [],
  );
  for (const [ref = '', value] of hasAny(given, 'd') ? [] : [given.words, ...updates]) {
    const throughHead = !hasAny(given, 'no-deref') && repo.head;
    const byFullName = /^(refs\/|\0)/.test(ref) && branchNamed(ref);
    const name = ref === 'HEAD' ? throughHead : byFullName;
    if (name && value) createBranch(call, name, value);
  }
  return finish(call);
};

/** Also `pull`, which is left to merge what it likes. A refspec with a target writes a local branch. */
const fetch: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(
    call.args,
    `dry-run multiple depth= deepen= shallow-since= shallow-exclude= j|jobs= refmap= upload-pack= o|server-option=
     filter= s|strategy= X|strategy-option= f|force h|help`,
  );
  if (hasAny(given, 'dry-run help')) return finish(call);
  repo.mark('fetched');
  const [remote, ...words] = hasAny(given, 'multiple') ? [] : given.words;
  const isForced = hasAny(given, 'force') || words.some((word) => word.startsWith('+'));
  for (const { source, target } of refspecsIn(words)) {
    const name = target && !target.includes('*') && branchNamed(target);
    if (!name) continue;
    if (shortName(source) === name) repo.setRef(`refs/heads/${name}`, true);
    else if (!repo.hasBranch(name)) createBranch(call, name);
    else if (isForced) reportMove(call, name, remote === '.' ? source : `${remote}/${source}`);
  }
  return finish(call);
};

export const writingRefs: Record<string, Subcommand> = {
  branch,
  tag,
  'update-ref': updateRef,
  fetch,
  pull: fetch,
};
