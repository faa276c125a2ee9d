import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import {
  isFile,
  isFolder,
  isInside,
  namesIn,
  readText,
  realPath,
  stampOf,
} from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';
import { fieldsOf, git, type Store } from './store.ts';
import { NEVER_SOURCE } from './trees.ts';

/** What a check needs besides the project's own files, by path from the top. */
export interface Ignored {
  /** Installed packages, which a copy links to. */
  packages: string[];
  /** Settings and build products, which a check may rewrite, so a copy gets its own. */
  others: string[];
}

/** Tools make these again, and one that was made from other code would mislead them. */
const CACHES =
  /^(__pycache__|\.(\w+_)?cache|\.vite(-temp)?|\.turbo|\.next|\.nyc_output|\.?coverage|\.claude|\.DS_Store|.*\.(pyc|log|tsbuildinfo))$/;
/** pnpm refuses to run tasks when this is a link, and makes it anew. */
const RUN_STATE = /^\.pnpm-task-run-state/;
const PACKAGES = /^(node_modules|vendor|\.bundle|\.tox|\.yarn|\.pnpm-store|Pods)$/;
const BUILD_PRODUCTS = /^(target|build|dist|out|lib|obj|bin|_build|\.build|\.gradle)$/;
const MAX_COPIED = { files: 3000, bytes: 100 * 2 ** 20 };

const isVirtualEnvironment = (folder: string): boolean => isFile(join(folder, 'pyvenv.cfg'));

export function ignoredIn(store: Store): Ignored {
  const listing = ['ls-files', '-z', '-o', '-i', '--directory', '--exclude-standard'];
  const excludes = NEVER_SOURCE.map((name) => `--exclude=${name}`);
  const found = ['', ...store.submodules].flatMap((part) =>
    fieldsOf(git(store, [...listing, ...excludes], { cwd: join(store.root, part) })).map((path) =>
      join(part, path).replace(/[\\/]$/, ''),
    ),
  );
  // Git lists a folder that holds only ignored files, and those files as well.
  const parents = new Set(found.map(dirname));
  const isCache = (path: string) =>
    CACHES.test(basename(path)) ||
    path.startsWith('.claude/') ||
    isFile(join(store.root, path, 'CACHEDIR.TAG'));
  const isPackages = (path: string) =>
    PACKAGES.test(basename(path)) || isVirtualEnvironment(join(store.root, path));
  const whole = found.filter(isPackages);
  const rest = found.filter(
    (path) => !parents.has(path) && !whole.some((folder) => isInside(folder, path)),
  );
  return { packages: whole, others: rest.filter((path) => !isCache(path)) };
}

/** `lib/python3.12/site-packages`, or on Windows `Lib/site-packages`. */
function sitePackagesOf(folder: string): string[] {
  if (!isVirtualEnvironment(folder)) return [];
  const versions = namesIn(join(folder, 'lib')).map((python) => join('lib', python));
  return [...versions, 'Lib'].map((lib) => join(folder, lib, 'site-packages')).filter(isFolder);
}

/** Changes when packages are installed or an ignored settings file is edited. */
export function environmentStamp(root: string, { packages, others }: Ignored): string {
  const folders = packages.flatMap((at) => [join(root, at), ...sitePackagesOf(join(root, at))]);
  const installed = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => !CACHES.test(name))
      .map((name) => join(folder, name)),
  );
  const settings = others.map((path) => join(root, path)).filter(isFile);
  return fingerprint([...installed, ...settings].map((path) => path + stampOf(path)).join());
}

/** Folders of the project that an editable Python install puts on the path, as the copy has them. */
export function pythonPathIn(copy: string, root: string, { packages }: Ignored): string {
  const sites = packages.flatMap((path) => sitePackagesOf(join(root, path)));
  const entries = sites.flatMap((site) =>
    namesIn(site)
      .filter((name) => name.endsWith('.pth'))
      .flatMap((name) => readText(join(site, name))?.split(/\r?\n/) ?? []),
  );
  return entries
    .filter((entry) => isAbsolute(entry) && isInside(root, entry))
    .map((entry) => join(copy, relative(root, entry)))
    .join(delimiter);
}

/** Where a link of the project must lead in the copy: never back to the project's own files. */
function linkTargetIn(copy: string, root: string, link: string, packages: string[]): string {
  const target = realPath(resolve(dirname(link), readlinkSync(link)));
  const isInstalled = packages.some((folder) => isInside(join(root, folder), target));
  return isInside(root, target) && !isInstalled ? join(copy, relative(root, target)) : target;
}

/** Gives a copy of the project its ignored files. */
export function furnisher(root: string, copy: string, { packages, others }: Ignored) {
  const twin = (path: string) => join(copy, relative(root, path));
  const link = (path: string, target = path) => symlinkSync(target, twin(path), 'junction');
  const relink = (path: string) => link(path, linkTargetIn(copy, root, path, packages));

  /** One link for each package, so that those of a workspace can lead into the copy. */
  function mirror(folder: string): void {
    mkdirSync(twin(folder), { recursive: true });
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink()) relink(path);
      else if (CACHES.test(entry.name) || RUN_STATE.test(entry.name)) continue;
      else if (entry.isDirectory() && /^(@|\.bin$)/.test(entry.name)) mirror(path);
      else if (entry.isFile()) duplicate(path);
      else link(path);
    }
  }

  /** With its old time, so that a build tool takes the copy's sources for newer. */
  function duplicate(path: string): void {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) relink(path);
    else if (stats.isDirectory()) {
      mkdirSync(twin(path), { recursive: true });
      for (const name of namesIn(path)) if (!CACHES.test(name)) duplicate(join(path, name));
    } else if (stats.isFile()) {
      copyFileSync(path, twin(path));
      utimesSync(twin(path), stats.atime, stats.mtime);
    }
  }

  function each(paths: string[], place: (path: string) => void): void {
    for (const path of paths.map((relativePath) => join(root, relativePath))) {
      if (lstatSync(twin(path), { throwIfNoEntry: false })) continue;
      mkdirSync(dirname(twin(path)), { recursive: true });
      place(path);
    }
  }

  return {
    linkPackages: () =>
      each(packages, (path) =>
        (isFolder(path) && !isVirtualEnvironment(path) ? mirror : link)(path),
      ),
    // Large build products are built again; other large things are data, and only read.
    copyOthers: (withheld: string[] = []) =>
      each(
        others.filter((path) => !withheld.includes(path)),
        (path) => {
          if (isSmall(path)) duplicate(path);
          else if (!BUILD_PRODUCTS.test(basename(path))) link(path);
        },
      ),
  };
}

function isSmall(path: string, left = { ...MAX_COPIED }): boolean {
  const stats = lstatSync(path);
  left.files -= 1;
  left.bytes -= stats.size;
  if (left.files < 0 || left.bytes < 0) return false;
  return !stats.isDirectory() || readdirSync(path).every((name) => isSmall(join(path, name), left));
}
