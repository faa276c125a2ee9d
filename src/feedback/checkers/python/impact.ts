import { relativePath } from '../../../io/files.ts';
import { memo } from '../../../io/memo.ts';
import type { Disk } from '../disk.ts';
import { EVERYTHING, type Import, type Outline, outlineOf } from './outline.ts';

const isAmong = (names: Set<string>, name: string): boolean =>
  names.has(name) || names.has(EVERYTHING);

function shapesByName({ definitions }: Outline): Map<string, string> {
  const shapes = new Map<string, string>();
  for (const { names, shape } of definitions) {
    for (const name of names) shapes.set(name, `${shapes.get(name) ?? ''} ${shape}`);
  }
  return shapes;
}

function namesChangedBetween(before: Outline, after: Outline): Set<string> {
  const [earlier, later] = [shapesByName(before), shapesByName(after)];
  const names = [...earlier.keys(), ...later.keys()];
  return new Set(names.filter((name) => earlier.get(name) !== later.get(name)));
}

/** Adds every name of the file that depends on a changed one. */
function spreadThrough({ definitions }: Outline, changed: Set<string>): void {
  for (let size = -1; size !== changed.size; ) {
    size = changed.size;
    const dependent = definitions.filter(({ uses }) => uses.some((use) => changed.has(use)));
    for (const name of dependent.flatMap(({ names }) => names)) changed.add(name);
  }
}

/** What an import brings in of a module's changed names, as the importer calls them. */
function namesReaching({ member }: Import, changed: Set<string>): string[] {
  if (!member) return [...changed];
  return isAmong(changed, member.name) ? [member.as] : [];
}

/**
 * Follows changed names through a project's imports.
 * It knows no search path, and errs towards too much.
 */
export class PythonImpact {
  private readonly outlines = new Map<string, { text: string; outline: Outline }>();

  constructor(
    private readonly root: string,
    private readonly disk: Disk,
  ) {}

  affectedBy(file: string, before: string, sources: () => string[]): string[] {
    const edited = namesChangedBetween(this.outlineOfText(file, before), this.outline(file));
    if (edited.size === 0) return [];
    const importers = this.importersByModule(sources());
    const changedIn = new Map([[file, edited]]);
    const affected = new Set<string>();

    // A set's iterator also visits what is added while it runs.
    const queue = new Set([file]);
    for (const current of queue) {
      queue.delete(current);
      const changed = changedIn.get(current) ?? new Set();
      const outline = this.outline(current);
      if ([...outline.words].some((word) => isAmong(changed, word))) affected.add(current);
      spreadThrough(outline, changed);

      const links = this.moduleNamesOf(current).flatMap((name) => importers.get(name) ?? []);
      for (const { importer, link } of links) {
        const theirs = memo(changedIn, importer, () => new Set());
        const news = namesReaching(link, changed).filter((name) => !theirs.has(name));
        for (const name of news) theirs.add(name);
        if (news.length > 0) queue.add(importer);
      }
    }
    return [...affected];
  }

  private importersByModule(sources: string[]) {
    const importers = new Map<string, { importer: string; link: Import }[]>();
    for (const importer of sources) {
      for (const link of this.outline(importer).imports)
        memo(importers, link.module, () => []).push({ importer, link });
    }
    return importers;
  }

  /**
   * `src/shop/cart.py` is `src.shop.cart`, `shop.cart` or `cart`, depending on where the search
   * starts.
   */
  private moduleNamesOf(file: string): string[] {
    const path = relativePath(this.root, file).replace(/(\/?__init__)?\.pyi?$/, '');
    return path.split('/').map((_, start, parts) => parts.slice(start).join('.'));
  }

  private outline(file: string): Outline {
    const text = this.disk.saved(file) ?? '';
    const outline = this.outlineOfText(file, text);
    this.outlines.set(file, { text, outline });
    return outline;
  }

  private outlineOfText(file: string, text: string): Outline {
    const known = this.outlines.get(file);
    if (known?.text === text) return known.outline;
    return outlineOf(text, relativePath(this.root, file).split('/').slice(0, -1));
  }
}
