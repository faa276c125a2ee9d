import type { Outline } from './outline.ts';

/** A shorter name covers more, so cutting one is safe. It ends cycles of `export * as`. */
const MAX_PARTS = 5;

/** Dotted names whose meaning may have changed. A name covers its members. */
export class ChangedNames {
  readonly names = new Set<string>();
  private readonly containers = new Set<string>();

  /** Says whether the name is news. */
  add(name: string): boolean {
    const parts = name.split('.').slice(0, MAX_PARTS);
    if (this.covers(parts.join('.'))) return false;
    this.names.add(parts.join('.'));
    while (parts.pop() && parts.length > 0) this.containers.add(parts.join('.'));
    return true;
  }

  covers(name: string): boolean {
    for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
      if (this.names.has(name.slice(0, end))) return true;
    }
    return false;
  }

  /** Also true for a namespace that is used as a whole while one of its members changed. */
  touches(name: string): boolean {
    return this.containers.has(name) || this.covers(name);
  }

  /** What changed of `target`, as it is called by those who know `target` as `name`. */
  renamed(target: string, name: string): string[] {
    if (this.covers(target)) return [name];
    if (!this.containers.has(target)) return [];
    return [...this.names].flatMap((known) =>
      known.startsWith(`${target}.`) ? name + known.slice(target.length) : [],
    );
  }

  /** Adds every name of the file that depends on a changed one. */
  spreadThrough({ aliases, declarations }: Outline): void {
    for (let size = -1; size !== this.names.size; ) {
      size = this.names.size;
      for (const { name, target } of aliases)
        for (const known of this.renamed(target, name)) this.add(known);
      for (const { names, uses } of declarations) {
        if (uses.some((use) => this.touches(use))) for (const name of names) this.add(name);
      }
    }
  }
}

function shapesByName({ declarations }: Outline): Map<string, string> {
  const shapes = new Map<string, string>();
  for (const { names, shape } of declarations) {
    for (const name of names) shapes.set(name, `${shapes.get(name) ?? ''} ${shape}`);
  }
  return shapes;
}

export function namesChangedBetween(before: Outline, after: Outline): ChangedNames {
  const [earlier, later] = [shapesByName(before), shapesByName(after)];
  const changed = new ChangedNames();
  for (const name of [...earlier.keys(), ...later.keys()])
    if (earlier.get(name) !== later.get(name)) changed.add(name);
  return changed;
}
