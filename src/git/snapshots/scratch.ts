import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import type { Env } from '../../io/env.ts';
import { isInside, realPath, statOf } from '../../io/files.ts';
import { headCommit } from '../history.ts';
import { furnisher, type Ignored, pythonPathIn } from './ignored.ts';
import { copyLargeFiles } from './large-files.ts';
import { scratchFolder } from './scratch-folder.ts';
import { fieldsOf, git, type Store } from './store.ts';
import { touchWatcher } from './touched.ts';
import { NEVER_SOURCE, setVersions, type Version } from './trees.ts';

/** A copy of the project in which checks can run on other versions of its files. */
export interface Scratch {
  root: string;
  /** What a check needs so as not to find its way back to the real tree. */
  env: Env;
  /**
   * Makes the copy this tree with these files replaced, free of all that earlier runs left, and
   * without the ignored paths that are `withheld`.
   */
  show(tree: string, versions: Map<string, Version>, withheld: string[]): void;
  /** The files that git would track, and that were added or changed since. */
  written(): string[];
  remove(): void;
}

const MANY_FILES = 2000;
const INDEX_BYTES_PER_FILE = 75;
const MAX_COMPARED = 1000;
const IN_PARALLEL = ['-c', 'checkout.workers=4'];

/** A repository of its own, so that a check which runs git can read history and harm nothing. */
function makeRepository(store: Store, root: string): void {
  const gitDir = join(root, '.git');
  for (const name of ['objects/info', 'refs']) mkdirSync(join(gitDir, name), { recursive: true });
  writeFileSync(join(gitDir, 'HEAD'), `${headCommit(store.root) ?? 'ref: refs/heads/main'}\n`);
  writeFileSync(join(gitDir, 'objects/info/alternates'), `${store.objectFolders.join('\n')}\n`);
}

/** A tracked link may lead into the real tree by its absolute path, or out of it by a relative one. */
function redirectLink(realRoot: string, root: string, path: string): void {
  const link = join(root, path);
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (isInside(root, resolve(dirname(link), readlinkSync(link)))) return;
  const target = realPath(resolve(realRoot, dirname(path), readlinkSync(link)));
  rmSync(link);
  symlinkSync(isInside(realRoot, target) ? join(root, relative(realRoot, target)) : target, link);
}

function environmentOf(store: Store, root: string, ignored: Ignored): Env {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, CARGO_TARGET_DIR, ...env } = store.env;
  const moved = env.PYTHONPATH?.replaceAll(store.root, root);
  const editable = pythonPathIn(root, realPath(store.root), ignored);
  const pythonPath = [moved, editable].filter(Boolean).join(delimiter);
  // A shared target folder would be left holding a build of the old code.
  return {
    ...env,
    CARGO_TARGET_DIR: CARGO_TARGET_DIR && join(root, 'target'),
    WORKFLOW_COPY_OF: realPath(store.root),
    WORKFLOW_COPY: root,
    // pnpm would take the packages for another folder's, and install them anew through our links.
    pnpm_config_verify_deps_before_run: 'false',
    ...(pythonPath && { PYTHONPATH: pythonPath }),
  };
}

/** Looks a file up in the output of `ls-files -z --stage`, which must have a NUL in front. */
function versionIn(listing: string, path: string): Version {
  const end = listing.indexOf(` 0\t${path}\0`);
  return end < 0 ? null : listing.slice(listing.lastIndexOf('\0', end) + 1, end);
}

function linksIn(listing: string): string[] {
  // Most projects have none, and a plain search is many times faster than a pattern.
  const entries = listing.includes('\x00120000 ')
    ? listing.matchAll(/\0(?:120000) [^\t]+\t([^\0]+)/g)
    : [];
  return [...entries].map(([, path = '']) => path);
}

export function openScratch(store: Store, ignored: Ignored): Scratch {
  const trackedCount = (statOf(join(store.gitDir, 'index'))?.size ?? 0) / INDEX_BYTES_PER_FILE;
  const hasManyFiles = trackedCount + (store.untrackedCount ?? 0) > MANY_FILES;
  const place = scratchFolder(store.env, hasManyFiles);
  const realRoot = realPath(store.root);
  const root = join(place.folder, basename(realRoot));
  const index = join(place.folder, 'index');
  const { linkPackages, copyOthers } = furnisher(realRoot, root, ignored);
  const watcher = place.isInMemory ? touchWatcher(root, join(place.folder, 'shown')) : undefined;
  let isWatched = false;
  /** `listing` is the tree's own files, and `replaced` those that have another version now. */
  let shown: { tree: string; listing: string; links: string[]; replaced: string[] } | undefined;

  /** Git reads again each file that is as young as the index. The watcher has seen to those. */
  function trustedIndex(): string {
    const later = Date.now() / 1000 + 60;
    if (isWatched) utimesSync(index, later, later);
    return index;
  }
  // The real repository does the checking out, since it knows the filters and line ends.
  const run = (args: string[], input?: string) =>
    git(store, [`--git-dir=${store.gitDir}`, `--work-tree=${root}`, ...args], {
      cwd: root,
      index: trustedIndex(),
      input,
    });
  makeRepository(store, root);

  // Cargo tells by itself what is out of date, and would otherwise compile every dependency anew.
  const lasting = [
    ...ignored.packages,
    ...(statOf(join(realRoot, 'Cargo.toml')) ? ['target'] : []),
  ];
  const isKept = (path: string) => ['.git', ...lasting].some((at) => isInside(at, path));

  /** What the latest run wrote. Looking takes a tenth of a second in a large copy, so it is done once. */
  let afterRun: { touched: string[] | undefined } | undefined;
  function touchedByRun(): string[] | undefined {
    if (!afterRun) place.endProcesses();
    afterRun ??= { touched: watcher?.touched()?.filter((path) => !isKept(path)) };
    return afterRun.touched;
  }

  /** Removes what a run wrote. Returns false if it is known to have written nothing. */
  function removeLeftovers(): boolean {
    const touched = touchedByRun();
    isWatched = touched !== undefined;
    if (touched?.length === 0) return false;
    for (const path of (touched ?? []).map((each) => join(root, each)))
      if (!lstatSync(path).isDirectory()) rmSync(path);
    const kept = lasting.map((path) => `--exclude=/${path.replace(/[*?[\\]/g, '\\$&')}`);
    for (const path of fieldsOf(run(['ls-files', '-z', '-o', '--directory', ...kept])))
      rmSync(join(root, path).replace(/\/$/, ''), { recursive: true, force: true });
    return true;
  }

  function replace(versions: Map<string, Version>): void {
    setVersions(store, trustedIndex(), versions);
    for (const path of versions.keys()) rmSync(join(root, path), { recursive: true, force: true });
    const written = [...versions].flatMap(([path, version]) => (version ? path : []));
    run(['checkout-index', '-f', '-u', '-z', '--stdin'], written.join('\0'));
  }

  function show(tree: string, versions: Map<string, Version>, withheld: string[]): void {
    const wasWritten = !shown || removeLeftovers();
    if (wasWritten || shown?.tree !== tree) {
      run([...(hasManyFiles ? IN_PARALLEL : []), 'read-tree', '--reset', '-u', tree]);
      const listing = `\0${run(['ls-files', '-z', '--stage'])}`;
      shown = { tree, listing, links: linksIn(listing), replaced: [] };
    }
    const { listing, links, replaced } = shown;
    const originals = replaced.map((path): [string, Version] => [path, versionIn(listing, path)]);
    const changes = new Map([...originals, ...versions]);
    if (changes.size > 0) replace(changes);
    shown.replaced = [...versions.keys()];
    for (const path of [...links, ...changes.keys()]) redirectLink(realRoot, root, path);
    copyFileSync(index, join(root, '.git', 'index'));
    linkPackages();
    for (const path of withheld) rmSync(join(root, path), { recursive: true, force: true });
    copyOthers(withheld);
    copyLargeFiles(store, root, versions);
    watcher?.mark();
    afterRun = undefined;
  }

  function written(): string[] {
    const touched = touchedByRun();
    if (touched?.length === 0) return [];
    // Without their times in the index, git has to read the files that the watcher saw.
    const listing = `\0${run(['ls-files', '-z', '--stage'])}`;
    const tracked = (touched ?? [])
      .slice(0, MAX_COMPARED)
      .map((path) => [path, versionIn(listing, path)] as const);
    if (tracked.length > 0)
      setVersions(store, index, new Map(tracked.filter(([, version]) => version)));
    const excludes = NEVER_SOURCE.map((name) => `--exclude=${name}`);
    const changed = run(['-c', 'diff.autoRefreshIndex=true', 'diff', '--name-only', '-z']);
    const added = run(['ls-files', '-z', '-o', '--exclude-standard', ...excludes]);
    const isPlainFile = (path: string) =>
      lstatSync(join(root, path), { throwIfNoEntry: false })?.isFile();
    return fieldsOf(changed + added).filter(
      (path) => isPlainFile(path) && !store.largeFiles?.includes(path),
    );
  }

  return { root, env: environmentOf(store, root, ignored), show, written, remove: place.remove };
}
