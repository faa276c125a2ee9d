import { basename, join } from 'node:path';
import { commitNamed, gitEntries, gitText, type Place, tryGit } from '../../git/run.ts';
import { realPath, relativePath } from '../../io/files.ts';
import type { Clean, Overwrite } from '../git/threats.ts';
import { isKnown } from '../shell/state.ts';
import { changesIn, ignoredAmong, isRemoval, pathspecOf } from './changes.ts';
import { filesUnder, inTheWayOf } from './disk-files.ts';
import type { Loss } from './losses.ts';
import { unquotePath } from './quoting.ts';
import { addChange, addFile, type Risk } from './risk.ts';

/** Where earlier commands of the line will have moved the changes, since the disk does not show it. */
export type Shuffles = Set<'index' | 'untracked' | 'stash'>;

/** Past this many, a snapshot would hold up the command for files that git has anyway. */
const MAX_COMPANIONS = 2000;

const topOf = (risk: Risk, place: Place): Place => ({ ...place, cwd: risk.repository.root });

/** Adds files that git does not track. Ignored ones are never saved: they may be secrets. */
function addUntracked(risk: Risk, place: Place, paths: string[]): void {
  const ignored = ignoredAmong(topOf(risk, place), paths);
  for (const path of paths) {
    if (ignored.has(path)) risk.unsavable.set(path, 'ignored');
    else addFile(risk, path);
  }
}

/** The paths that a commit has and the index lacks. */
function arrivingFrom(place: Place, commit: string, paths: string[]): string[] {
  const lacking = ['diff-index', '--cached', '--name-only', '-z', '--diff-filter=D', commit];
  return gitEntries(place, [...lacking, ...pathspecOf(paths)]);
}

export function addOverwritten(
  risk: Risk,
  place: Place,
  { paths, source }: Overwrite,
  shuffles: Shuffles,
): void {
  const { root } = risk.repository;
  const commit = source && isKnown(source) ? commitNamed(place, source) : undefined;
  const mayHitAny = shuffles.has('index') || (source !== undefined && !commit);
  const takesStaged = source !== undefined || shuffles.has('untracked');

  const displaced: string[] = [];
  for (const change of changesIn(place, root, paths)) {
    const { path, staged, unstaged, untracked } = change;
    if (untracked) {
      if (mayHitAny && !path.endsWith('/')) addFile(risk, path);
    } else if (takesStaged && staged && isRemoval(staged)) {
      risk.staged.set(path, staged);
      if (!inTheWayOf(root, path).includes(path)) risk.deleted.add(path);
    } else if (unstaged || takesStaged) {
      displaced.push(...addChange(risk, takesStaged ? change : { ...change, staged: undefined }));
    }
  }

  const arriving = commit ? arrivingFrom(place, commit, paths) : [];
  displaced.push(...arriving.flatMap((path) => inTheWayOf(root, path)));
  addUntracked(risk, place, displaced);
}

/** What `git clean` says that it would remove, from the top of the worktree. */
function cleanedPaths(place: Place, root: string, { options, paths }: Clean): string[] {
  const inEnglish = { ...place, env: { ...place.env, LC_ALL: 'C' } };
  const named = paths.every(isKnown) ? paths : [];
  const output = gitText(inEnglish, ['clean', '--dry-run', ...options, '--', ...named]);
  return [...output.matchAll(/^Would remove (.*)$/gm)].map(([, path = '']) =>
    relativePath(root, join(realPath(place.cwd), unquotePath(path))),
  );
}

/** What only a discarded edit to a .gitignore keeps out of the way of `git clean`. */
function exposedPaths(risk: Risk, place: Place, clean: Clean): string[] {
  const edited = [...risk.files].filter((path) => basename(path) === '.gitignore');
  if (edited.length === 0 || clean.options.some((option) => /^-x$/i.test(option))) return [];

  const top = topOf(risk, place);
  const committedRules = new Map(
    edited.map((file) => [file, tryGit(top, ['show', `HEAD:${file}`])?.split(/\s*\n/) ?? []]),
  );
  const withIgnored = { ...clean, options: [...clean.options, '-x'] };
  const rules = ignoredAmong(top, cleanedPaths(place, risk.repository.root, withIgnored));
  return [...rules]
    .filter(([, { file, pattern }]) => committedRules.get(file)?.includes(pattern) === false)
    .map(([path]) => path);
}

export function addCleaned(risk: Risk, place: Place, clean: Clean, shuffles: Shuffles): void {
  const { root } = risk.repository;
  const removed = [...cleanedPaths(place, root, clean), ...exposedPaths(risk, place, clean)];

  // An ignored folder is named as a whole: it may hold a hundred thousand files.
  const ignored = ignoredAmong(topOf(risk, place), removed);
  const files = removed.flatMap((path) => (ignored.has(path) ? [path] : filesUnder(root, path)));
  addUntracked(risk, place, files);

  if (!shuffles.has('untracked')) return;
  for (const change of changesIn(place, root, clean.paths)) {
    if (change.staged) addChange(risk, change);
  }
}

/** Every change under `paths`, tracked or not. */
export function addEveryChange(risk: Risk, place: Place, paths: string[] = []): void {
  for (const change of changesIn(place, risk.repository.root, paths)) addChange(risk, change);
}

export function addIgnored(risk: Risk, place: Place): void {
  const listing = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  for (const path of gitEntries(place, [...listing, '--no-empty-directory']))
    risk.unsavable.set(path, 'ignored');
}

/** The uncommitted files among those that a command other than git destroys. Git's index survives it. */
export function addLost(risk: Risk, place: Place, { destroyed, toUndo, made }: Loss): void {
  const isOthers = (path: string) => !made.has(path) && !path.endsWith('/');
  const lost = changesIn(place, risk.repository.root, destroyed).map(({ path }) => path);
  for (const path of lost.filter(isOthers)) addFile(risk, path);
  if (risk.files.size === 0 || toUndo.length === 0) return;

  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...toUndo];
  const around = gitEntries(place, listing).filter(
    (path) => isOthers(path) && !risk.files.has(path),
  );
  if (around.length <= MAX_COMPANIONS) risk.companions = around;
}
