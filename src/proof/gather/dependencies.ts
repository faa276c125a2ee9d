import { basename } from 'node:path';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { type Change, isCodePart, pathsOf } from '../change.ts';

const LISTING =
  /^(requirements[\w.-]*\.txt|pyproject\.toml|setup\.(py|cfg)|Pipfile|go\.mod|Cargo\.toml|Gemfile)$/;
const LOCKFILE = /^(package-lock\.json|pnpm-lock\.yaml|go\.sum|[\w.]+\.lock)$/;
/** A line that opens with a package's name, and goes on to its version or ends. */
const ENTRY =
  /^\s*(?:require |gem )?["']?([A-Za-z][\w./-]*)["']?(?:\[.*?\])?\s*([=<>~!,].*|v\d.*)?$/;
const NOT_PACKAGES = /^(version|name|description|go|edition|readme|license)$/;

/** Old states run on the packages that are installed now, which may not be theirs. */
export interface DependencyChange {
  removed: string[];
  hasUpgrade: boolean;
}

function dependenciesIn(path: string, text: string): Map<string, string> {
  if (basename(path) === 'package.json') {
    const manifest = parseOrUndefined(text);
    const groups = Object.entries(isObject(manifest) ? manifest : {});
    const entries = groups.flatMap(([key, group]) =>
      /dependencies$/i.test(key) && isObject(group) ? Object.entries(group) : [],
    );
    return new Map(entries.map(([name, range]) => [name, String(range)]));
  }
  const lines = LISTING.test(basename(path)) ? text.split(/\r?\n/) : [];
  const entries = lines.map((line) => ENTRY.exec(line) ?? []);
  return new Map(
    entries.flatMap(([, name, range = '']) =>
      name && !NOT_PACKAGES.test(name) ? [[name, range]] : [],
    ),
  );
}

export function dependencyChangeIn(change: Change): DependencyChange {
  const paths = pathsOf(change.parts.filter(({ before, texts }) => before && texts));
  const manifests = paths.filter(
    (path) => LISTING.test(basename(path)) || /package\.json$/.test(path),
  );
  const removed: string[] = [];
  // A lockfile that changes by itself can only be an upgrade.
  let hasUpgrade = manifests.length === 0 && paths.some((path) => LOCKFILE.test(basename(path)));
  for (const path of manifests) {
    const { before, after } = change.textsOf(path);
    const now = dependenciesIn(path, after);
    for (const [name, range] of dependenciesIn(path, before)) {
      if (!now.has(name)) removed.push(name);
      else if (now.get(name) !== range) hasUpgrade = true;
    }
  }
  return { removed, hasUpgrade };
}

/** The removed package that an old test needs: itself, by its failure, or through deleted code. */
export function missingPackageOf(change: Change, removed: string[], texts: string[]) {
  const isUsed = (path: string) =>
    texts.some((text) => text.includes(basename(path).split('.')[0] ?? ''));
  const deleted = change.parts.filter(
    (part) => isCodePart(part) && !part.after && isUsed(part.path),
  );
  const all = [...texts, ...deleted.map(({ path }) => change.textsOf(path).before)].join('\n');
  const words = new Set(all.match(/[@\w][\w@./-]*/g));
  const names = (name: string) => [name, name.replaceAll('-', '_')];
  return removed.find((name) =>
    [...words].some((word) =>
      names(name).some((form) => word === form || word.startsWith(`${form}/`)),
    ),
  );
}
