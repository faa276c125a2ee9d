import { ChangedNames, namesChangedBetween } from './names.ts';
import { EXPORTS, GLOBALS, type Outline } from './outline.ts';
import type { Project } from './project.ts';
import { moduleName } from './surface.ts';

/** Past this many changed exports, following them one by one costs more than it spares. */
const MAX_FOLLOWED = 100;

const isAffected = ({ aliases, mentions }: Outline, changed: ChangedNames): boolean =>
  aliases.some(({ target }) => changed.covers(target)) ||
  [...mentions].some((name) => changed.touches(name));

/**
 * The files whose errors may differ now that `file` no longer reads `before`, the nearest first.
 * It follows changed names through imports, and errs towards checking too much.
 */
export function filesAffected(project: Project, file: string, before: string): string[] {
  const edited = namesChangedBetween(project.outlineOfText(file, before), project.outline(file));
  const changedIn = new Map([[file, edited]]);
  const affected = new Set<string>();
  // A set's iterator also visits what is added while it runs.
  const queue = new Set([file]);
  for (const current of queue) {
    queue.delete(current);
    const changed = changedIn.get(current) ?? new ChangedNames();
    const outline = project.outline(current);
    changed.spreadThrough(outline);
    if (isAffected(outline, changed)) affected.add(current);
    if (changed.covers(GLOBALS))
      for (const other of project.filesCompiledWith(current)) affected.add(other);
    if (!changed.touches(EXPORTS)) continue;

    for (const { importer, specifier } of project.importersOf(current)) {
      const theirs = changedIn.get(importer) ?? new ChangedNames();
      changedIn.set(importer, theirs);
      const names = changed.renamed(EXPORTS, moduleName(specifier));
      for (const name of names.length > MAX_FOLLOWED ? [moduleName(specifier)] : names) {
        if (theirs.add(name)) queue.add(importer);
      }
    }
  }
  return [...affected].filter((path) => !path.endsWith('.json'));
}
