import { switchValue } from '../../io/env.ts';
import { matchesAny } from '../../io/wildcards.ts';
import { type Arguments, hasAny, readArguments } from '../shell/options.ts';
import { UNKNOWN } from '../shell/state.ts';
import { finish, type Subcommand, shortName } from './call.ts';
import { isEmptyRemote } from './first-push.ts';
import { branchNamed, expandGlob, type Refspec, refspecsIn, throughGlob } from './refspecs.ts';
import type { Repo } from './repo.ts';

export const PUSH_OPTIONS = `n|dry-run d|delete u|set-upstream all branches mirror tags follow-tags
  prune repo= o|push-option= receive-pack= exec= recurse-submodules= f|force force-with-lease?
  signed? h|help`;
const EVERY_BRANCH: Refspec = { source: 'refs/heads/*' };
const MATCHING: Refspec = { source: '', target: '' };

const defaultRemote = (repo: Repo): string =>
  repo.setting(`branch.${repo.head}.pushRemote`) ??
  repo.setting('remote.pushDefault') ??
  repo.setting(`branch.${repo.head}.remote`) ??
  'origin';

function refspecsMeant(repo: Repo, remote: string, given: Arguments): Refspec[] {
  const words = given.words.slice(1);
  if (hasAny(given, 'all branches mirror')) return [EVERY_BRANCH];
  if (hasAny(given, 'delete')) return refspecsIn(words.map((word) => `:${word}`));
  if (words.length || hasAny(given, 'tags')) return refspecsIn(words);
  // An unknown word may hold a refspec as well as the remote.
  if (given.words[0] === UNKNOWN) return [{ source: UNKNOWN }];
  if (switchValue(repo.setting(`remote.${remote}.mirror`))) return [EVERY_BRANCH];
  const configured = repo.values(`remote.${remote}.push`);
  if (configured.length) return refspecsIn(configured);
  const mode = repo.setting('push.default');
  if (mode === 'matching') return [MATCHING];
  return mode === 'nothing' || !repo.head ? [] : [{ source: `refs/heads/${repo.head}` }];
}

/** Where git sends a branch that is named without a target. */
function configuredTarget(repo: Repo, remote: string, branch: string): string {
  for (const spec of refspecsIn(repo.values(`remote.${remote}.push`))) {
    if (spec.target && shortName(spec.source) === branch) return spec.target;
    const mapped = spec.source.includes('*') && throughGlob(spec, `refs/heads/${branch}`);
    if (mapped) return mapped;
  }
  const followsUpstream = /^(upstream|tracking)$/.test(repo.setting('push.default') ?? '');
  return (followsUpstream && repo.setting(`branch.${branch}.merge`)) || branch;
}

/** The branch on the remote that one refspec writes or deletes, if it is a branch. */
function branchWritten(
  repo: Repo,
  remote: string,
  { source, target }: Refspec,
): string | undefined {
  if (!target && (source === 'HEAD' || source === '@')) return repo.head || undefined;
  const name = source || target || '';
  const isOnlyATag = repo.hasRef(`refs/tags/${name}`) && !repo.hasBranch(name);
  const isTag = isOnlyATag || /^(refs\/)?tags\//.test(name);
  if (!target)
    return isTag ? undefined : branchNamed(configuredTarget(repo, remote, shortName(source)));
  const namesBranch =
    target !== shortName(target) || repo.hasRef(`refs/remotes/${remote}/${target}`);
  return isTag && !namesBranch && !repo.hasBranch(target) ? undefined : branchNamed(target);
}

function writtenOut(repo: Repo, remote: string, spec: Refspec, prunes: boolean): Refspec[] {
  const onRemote = () => repo.refsUnder(`refs/remotes/${remote}/`);
  if (!spec.source && !spec.target) {
    const shared = onRemote().filter((name) => repo.hasBranch(name) !== false);
    return shared.map((name) => ({ source: name, target: name }));
  }
  if (!spec.source.includes('*')) return [spec];
  const covered = (name: string) =>
    throughGlob({ source: spec.target ?? spec.source }, `refs/heads/${name}`) ?? [];
  const deleted = prunes ? onRemote().flatMap(covered) : [];
  return [...expandGlob(repo, spec), ...deleted.map((target) => ({ source: '', target }))];
}

export const push: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, PUSH_OPTIONS);
  if (hasAny(given, 'dry-run help')) return finish(call);

  const remote = given.words[0] ?? given.options.get('repo') ?? defaultRemote(repo);
  const excluded = given.words
    .filter((word) => word.startsWith('^'))
    .map((word) => shortName(word.slice(1)));
  const prunes = hasAny(given, 'prune mirror');
  const specs = refspecsMeant(repo, remote, given).flatMap((spec) =>
    writtenOut(repo, remote, spec, prunes),
  );
  const isForced =
    hasAny(given, 'force force-with-lease mirror') || given.words.some((word) => word[0] === '+');
  const setsUpstream = hasAny(given, 'set-upstream') && !hasAny(given, 'all branches');

  for (const spec of specs) {
    const { source, target } = spec;
    const branch = branchWritten(repo, remote, spec);
    if (!branch || matchesAny(shortName(source), excluded)) continue;
    const isFirstPush = () => source !== '' && isEmptyRemote(call, remote, isForced);
    call.report({ does: 'pushes to', branch, hint: repo.head, isFirstPush });

    const isNewName = source && target && !repo.hasBranch(branch) && !repo.remoteWith(branch);
    if (isNewName && repo.remoteBranch(source)?.[1] !== branch)
      call.report({ does: 'creates', branch });

    const local = source === 'HEAD' ? repo.head : shortName(source);
    if (source && setsUpstream) repo.setUpstream(local, [remote, branch]);
  }
  if (specs.length > 0) repo.mark('pushed');
  return finish(call);
};
