import { dirname, isAbsolute, join, resolve } from 'node:path';
import { currentBranch, findRepository } from '../git/repository.ts';
import { Refusal } from '../io/errors.ts';
import { isFile, isInside, realPath, statOf } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { didYouMean, kebabCase } from '../io/text.ts';
import { activeWork } from './active.ts';
import { documentsOf, shownPath, tasksOf } from './contents.ts';
import { allWork, archivedWork, isInArchive, type Work, workAt } from './layouts.ts';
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

export const openWork = (root: string): Work[] =>
  latestFirst(allWork(root).filter((work) => !isArchived(work)));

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

/** The active work, else the one that matches the branch, else the only one. */
function impliedWork(root: string): Work | undefined {
  const active = activeWork(root);
  if (active?.work) return active.work;
  const works = openWork(root);
  // Falling back to "the only one" could tick a task of other work than the one that is gone.
  return matchingBranch(root, works) ?? (works.length === 1 && !active ? works[0] : undefined);
}

const choices = (works: Work[]): string =>
  works.map((work) => `\n  ${work.name} (${shownPath(work)})`).join('');

/** The closest matches for a name: exact, then without a date in front, then archived. */
export function workCalled(root: string, wanted: string): Work[] {
  const works = allWork(root);
  const loose = (candidates: Work[]) =>
    candidates.filter(({ name }) => name === wanted || bareName(name) === wanted);
  const searches = [
    () => works.filter(({ name }) => name === wanted),
    () => loose(works),
    () => loose([activeOrNothing(root) ?? []].flat()),
    () => loose(archivedWork(root)).slice(-1),
  ];
  return searches.reduce<Work[]>((found, search) => (found.length > 0 ? found : search()), []);
}

function namedWork(root: string, cwd: string, wanted: string): Work {
  const named = workCalled(root, wanted);
  if (named.length > 1)
    throw new Refusal(
      `Several pieces of work are called ${wanted}. Give the path of one:${choices(named)}`,
    );
  if (named[0]) return named[0];

  // A bare word such as "src" is a misspelt name, not a folder of documents.
  const path = /[./\\]/.test(wanted)
    ? [resolve(cwd, wanted), resolve(root, wanted)].find(statOf)
    : undefined;
  if (path && path !== root) {
    const work = workAt(root, path);
    // A plan or requirements file stands for its work, unless it has tasks of its own.
    const isDocument = work.layout === 'spec-file' && tasksOf(work).tasks.length === 0;
    return (isDocument && allWork(root).find((owner) => documentsOf(owner).includes(path))) || work;
  }
  const names = allWork(root).map(({ name }) => name);
  throw new Refusal(
    `There is no work called ${wanted}.${didYouMean(wanted, names)} \`workflow list\` shows what there is.`,
  );
}

/** For callers that can do without it: a broken pointer must not stop someone from choosing work by name. */
export function activeOrNothing(root: string): Work | undefined {
  try {
    return activeWork(root)?.work;
  } catch {
    return undefined;
  }
}

function nothingImplied(root: string): Refusal {
  const [gone, works] = [activeWork(root)?.name, openWork(root)];
  const cause = gone ? `The active work, ${gone}, is gone.` : 'No work is active.';
  return new Refusal(
    works.length > 0
      ? `${cause} Choose with \`workflow work <name>\`:${choices(works)}`
      : `${gone ? cause : 'There is no work yet.'} Start some with \`workflow new <name>\`.`,
  );
}

export function selectWork(host: Host, wanted: string | undefined): Work {
  const root = workRoot(host);
  const work = wanted ? namedWork(root, host.cwd, wanted) : impliedWork(root);
  if (!work) throw nothingImplied(root);
  assertInProject(root, work.tasksFile);
  return work;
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
