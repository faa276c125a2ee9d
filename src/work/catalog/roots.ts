import { dirname, join } from 'node:path';
import { findRepository } from '../../git/repository.ts';
import { entriesOf, foldersUpFrom, isInside, relativePath, statOf } from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';

/** What a planning tool leaves in the folder where it was set up. */
const MARKERS = [
  'openspec/changes',
  'openspec/config.yaml',
  'openspec/config.yml',
  '.specify',
  '.kiro/specs',
  '.planning/phases',
  '_bmad-output',
  'docs/superpowers/plans',
];
const MARKER_FOLDERS = new Set(MARKERS.map((marker) => marker.split('/')[0]));
/** As deep as `packages/group/area/name`. */
const MAX_DEPTH = 4;
const NO_PACKAGES =
  /^(\..*|node_modules|vendor|dist|build|target|venv|openspec|_*fixtures_*|testdata|templates)$/;

const isPackageRoot = (folder: string): boolean =>
  MARKERS.some((marker) => statOf(join(folder, marker)));

/** The nearest folder from `place` up that has plans of its own; at the furthest, `top`. */
export function nearestRoot(top: string, place: string): string {
  if (!isInside(top, place)) return top;
  const isRoot = (folder: string) => folder === top || isPackageRoot(folder);
  return [...foldersUpFrom(place)].find(isRoot) ?? top;
}

/** The roots that a package lies in, nearest first. The last is the top of the repository. */
export function rootsAbove(root: string): string[] {
  const top = findRepository(root)?.root;
  if (!top || top === root || !isPackageRoot(root)) return [];
  const above = [...foldersUpFrom(dirname(root))].filter((folder) => isInside(top, folder));
  return above.filter((folder) => folder === top || isPackageRoot(folder));
}

function packagesIn(folder: string, depth: number): string[] {
  const entries = entriesOf(folder);
  const names = entries.map(({ name }) => name);
  if (depth > 0 && names.includes('.git')) return [];
  const isRoot = names.some((name) => MARKER_FOLDERS.has(name)) && isPackageRoot(folder);
  const children = entries
    .filter((entry) => depth < MAX_DEPTH && entry.isDirectory() && !NO_PACKAGES.test(entry.name))
    .flatMap(({ name }) => packagesIn(join(folder, name), depth + 1));
  return depth > 0 && isRoot ? [folder, ...children] : children;
}

/**
 * The packages under a root that have plans of their own.
 * It walks the tree, so hooks do without.
 */
export const rootsBelow = (root: string): string[] => packagesIn(root, 0).sort();

/** Every root whose work can be reached from this one, nearest first. */
export const rootsAround = (root: string): string[] => [
  root,
  ...rootsAbove(root),
  ...rootsBelow(root),
];

/** State that belongs to one worktree and is never committed. */
export function stateFolder(root: string): string {
  const repository = findRepository(root);
  if (!repository) return join(root, '.claude', 'workflow');
  const subproject = relativePath(repository.root, root);
  return join(repository.gitDir, 'workflow', subproject && fingerprint(subproject));
}
