import { dirname, isAbsolute, join, resolve } from 'node:path';
import { currentBranch, findRepository } from '../../git/repository.ts';
import type { Env } from '../../io/env.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { isFile, isInside, realPath, relativePath, statOf } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { didYouMean, kebabCase } from '../../io/text.ts';
import type { Task } from '../documents/task-list.ts';
import { learnSetup } from '../openspec/ask.ts';
import { activeWork, adoptActiveWork } from './active.ts';
import { documentsOf, tasksOf } from './contents.ts';
import { allWork, archivedWork, isInArchive, isKeptForever, type Work, workAt } from './layouts.ts';
import { whyMissing } from './missing-work.ts';
import { nearestRoot, rootsAbove, rootsAround, rootsBelow } from './roots.ts';
import { assertInProject, workRoot } from './worktree.ts';

/** Work in other people's layouts stays where it is when archived, with this file in its folder. */
export const archiveMarker = (work: Work): string => join(work.folder, 'archived.json');

export const isArchived = (work: Work): boolean => isInArchive(work) || isFile(archiveMarker(work));

export const lastChanged = (work: Work): number =>
  Math.max(0, ...documentsOf(work).map((file) => statOf(file)?.mtimeMs ?? 0));

export function latestFirst(works: Work[]): Work[] {
  const dated = works.map((work) => ({ work, changed: lastChanged(work) }));
  return dated.sort((a, b) => b.changed - a.changed).map(({ work }) => work);
}

const openIn = (roots: string[]): Work[] =>
  latestFirst(roots.flatMap(allWork).filter((work) => !isArchived(work)));

/**
 * That of a root and of the roots above it.
 * It runs no program and walks no tree, so hooks can use it.
 */
export const openWork = (root: string): Work[] => openIn([root, ...rootsAbove(root)]);

/** The roots to search, in rounds, so that a near match spares the walk through the packages. */
function* rounds(root: string, env?: Env): Generator<string[]> {
  const learnt = (roots: string[]) => {
    // One package's broken setup must not hide the rest. `workflow list` reports it.
    if (env) problemsLearning(roots, env);
    return roots;
  };
  yield [root];
  for (const above of rootsAbove(root)) yield learnt([above]);
  yield learnt(rootsBelow(root));
}

/** Has OpenSpec asked about each of these roots that needs it, and returns what went wrong. */
export function problemsLearning(roots: string[], env: Env, again = false): string[] {
  return roots.flatMap((root) => {
    try {
      learnSetup(root, env, { again });
      return [];
    } catch (error) {
      return `${join(root, 'openspec')} has a schema or store that only OpenSpec can read. ${messageOf(error)}`;
    }
  });
}

/** Without the date or number that some layouts put in front. */
const bareName = (name: string): string => kebabCase(name).replace(/^(\d+-)+/, '');

function matchingBranch(root: string, works: Work[]): Work | undefined {
  const repository = findRepository(root);
  const branch = `-${kebabCase((repository && currentBranch(repository)) ?? '')}-`;
  const matches = works.filter(
    ({ name }) => bareName(name) && branch.includes(`-${bareName(name)}-`),
  );
  const [best, second] = matches.sort((a, b) => bareName(b.name).length - bareName(a.name).length);
  return best && bareName(best.name).length !== bareName(second?.name ?? '').length
    ? best
    : undefined;
}

function onlyOne(works: Work[]): Work | undefined {
  const likely = works.length > 1 ? works.filter((work) => !isKeptForever(work)) : works;
  return likely.length === 1 ? likely[0] : undefined;
}

/**
 * The active work, else the one that matches the branch, else the only one of the nearest root that
 * has any. Without `env`, OpenSpec is not run.
 */
export function impliedWork(root: string, env?: Env): Work | undefined {
  const active = adoptActiveWork(root);
  if (active?.work) return active.work;
  for (const roots of rounds(root, env)) {
    const works = openIn(roots);
    // Falling back to "the only one" could tick a task of other work than the one that is gone.
    if (works.length > 0)
      return matchingBranch(root, works) ?? (active ? undefined : onlyOne(works));
  }
  return undefined;
}

const choices = (root: string, works: Work[]): string =>
  works.map((work) => `\n  ${work.name} (${relativePath(root, work.tasksFile)})`).join('');

/**
 * The closest matches for a name, in the nearest root that has any: exact, then without a date in
 * front, then archived.
 */
export function workCalled(root: string, wanted: string, env?: Env): Work[] {
  const isExact = ({ name }: Work) => name === wanted;
  const isLoose = ({ name }: Work) => name === wanted || bareName(name) === wanted;
  const searched: string[] = [];
  for (const roots of rounds(root, env)) {
    const works = roots.flatMap(allWork);
    const found = works.filter(works.some(isExact) ? isExact : isLoose);
    if (found.length > 0) return found;
    searched.push(...roots);
  }
  const active = activeOrNothing(root);
  if (active && isLoose(active)) return [active];
  return searched.toReversed().flatMap(archivedWork).filter(isLoose).slice(-1);
}

function workAtPath(root: string, path: string, env: Env): Work {
  const owner = nearestRoot(rootsAbove(root).at(-1) ?? root, path);
  // A path in a store is outside every root, and belongs to the one that we are in.
  const own = isInside(owner, path) ? owner : root;
  // `needsOpenSpec` answers for the roots around, so OpenSpec runs for no other.
  if (own !== root && rootsAround(root).includes(own)) problemsLearning([own], env);
  const work = workAt(own, path);
  // A plan or requirements file stands for its work, unless it has tasks of its own.
  const holder = () => allWork(own).find((other) => documentsOf(other).includes(path));
  const isDocument = work.layout === 'spec-file' && tasksOf(work).tasks.every(isHeaded);
  return (isDocument && holder()) || work;
}

const isHeaded = ({ form }: Task): boolean => form !== 'box';

function namedWork(root: string, { cwd, env }: Host, wanted: string): Work {
  const named = wanted.includes('/') ? [] : workCalled(root, wanted, env);
  if (named.length > 1)
    throw new Refusal(
      `Several pieces of work are called ${wanted}. Give the path of one:${choices(root, named)}`,
    );
  if (named[0]) return named[0];

  // A bare word such as "src" is a misspelt name, not a folder of documents.
  const bases = /[./\\]/.test(wanted) ? [cwd, root, ...rootsAbove(root)] : [];
  const path = bases.map((base) => resolve(base, wanted)).find(statOf);
  if (path && path !== root) return workAtPath(root, path, env);
  const names = rootsAround(root)
    .flatMap(allWork)
    .map(({ name }) => name);
  // GSD and BMAD know a plan by the number that its name starts with.
  const longer = names.filter((name) => name.startsWith(wanted));
  const hint = longer.length === 1 ? ` Did you mean ${longer[0]}?` : didYouMean(wanted, names);
  throw new Refusal(
    `There is no work called ${wanted}.${hint} \`workflow list\` shows what there is.`,
  );
}

/**
 * For callers that can do without it: a broken pointer must not stop someone from choosing work by
 * name.
 */
export function activeOrNothing(root: string): Work | undefined {
  try {
    return activeWork(root)?.work;
  } catch {
    return undefined;
  }
}

function nothingImplied(root: string): Refusal {
  const gone = activeWork(root);
  const works = openIn(rootsAround(root));
  const cause = gone ? whyMissing(gone) : 'No work is active.';
  return new Refusal(
    works.length > 0
      ? `${cause} Choose with \`workflow work <name>\`:${choices(root, works)}`
      : `${gone ? cause : 'There is no work yet.'} Start some with \`workflow new <name>\`.`,
  );
}

function chosenWork(root: string, host: Host, wanted: string | undefined): Work {
  const work = wanted ? namedWork(root, host, wanted) : impliedWork(root, host.env);
  if (!work) throw nothingImplied(root);
  return work;
}

/** For the CLI alone: under a custom schema or a store, it runs OpenSpec. */
export function selectWork(host: Host, wanted: string | undefined): Work {
  const root = workRoot(host);
  const [problem] = problemsLearning([root], host.env);
  try {
    const work = chosenWork(root, host, wanted);
    assertInProject(work.store ?? work.root, work.tasksFile);
    return work;
  } catch (error) {
    throw problem ? new Refusal(`${messageOf(error)}\n${problem}`) : error;
  }
}

/** For looking only: a markdown file that is given by its absolute path may be anywhere. */
export function selectWorkToRead(host: Host, wanted: string | undefined): Work {
  const isElsewhere =
    wanted &&
    isAbsolute(wanted) &&
    /\.md$/i.test(wanted) &&
    isFile(wanted) &&
    !isInside(realPath(workRoot(host)), realPath(wanted));
  return isElsewhere ? workAt(dirname(wanted), wanted) : selectWork(host, wanted);
}
