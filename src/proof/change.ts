import { join } from 'node:path';
import type { ProofSettings } from '../config/schema.ts';
import type { Store } from '../git/snapshots/store.ts';
import {
  type Difference,
  textOf,
  textsByVersion,
  type Version,
  versionFor,
} from '../git/snapshots/trees.ts';
import { readText, relativePath, statOf } from '../io/files.ts';
import { memo } from '../io/memo.ts';
import { fingerprint } from '../io/text.ts';
import { type FileRoles, type Role, rolesFor } from './roles/roles.ts';
import type { FileChange, Rewrite } from './syntax/shapes.ts';

/** What changed in one file, or in the code or the tests of a file that holds both. */
export interface Part {
  /** From the project's top. */
  path: string;
  role: Role;
  /** Null where there was, or is, nothing. */
  before: string | null;
  after: string | null;
  /** Tests that cannot be had without the code around them. */
  embedded?: boolean;
  /** Missing without git. */
  texts?(): FileChange;
}

/** A change, split into its code and what tests that code. */
export interface Change {
  roles: FileRoles;
  parts: Part[];
  /** The whole of a file, changed or not. */
  textsOf(path: string): FileChange;
  /** The files to replace, so that these parts are as they were before and the rewrite is in place. */
  versions(undone: Part[], rewrite?: Rewrite): Map<string, Version>;
}

const MAX_TEXT = 2 ** 20;

export function smallTextAt(root: string, path: string): string[] {
  const stats = statOf(join(root, path));
  return stats?.isFile() && stats.size < MAX_TEXT ? [readText(join(root, path)) ?? ''] : [];
}

export const isCodePart = ({ role }: Part): boolean => role === 'code';
export const isTestPart = (part: Part): boolean => !isCodePart(part);
export const isAdded = ({ before }: Part): boolean => before === null;
export const pathsOf = (parts: Part[]): string[] => [...new Set(parts.map(({ path }) => path))];

interface Request {
  store: Store;
  root: string;
  differences: Difference[];
  checks: string[];
  /** Files that are known to be what the change is about, so that a check may run them. */
  subjects?: string[];
  settings: ProofSettings;
}

export function splitChange({ store, root, differences, ...request }: Request): Change {
  const changed = new Map(
    differences.map((each) => [relativePath(root, join(store.root, each.path)), each]),
  );
  // Each script is read to see whether it holds tests, and one process can read them all.
  const scripts = differences.filter(({ path }) => /\.[cm]?[jt]sx?$/.test(path));
  const texts = textsByVersion(
    store,
    scripts.flatMap(({ before, after }) => [before, after]),
  );
  const read = (version: Version) => memo(texts, version, () => textOf(store, version)) ?? '';

  function textsOf(path: string): FileChange {
    const file = changed.get(path);
    if (file) return { path, before: read(file.before), after: read(file.after) };
    const [text = ''] = smallTextAt(root, path);
    return { path, before: text, after: text };
  }
  function existingTexts(path: string): string[] {
    const file = changed.get(path);
    return file ? [file.before, file.after].filter(Boolean).map(read) : smallTextAt(root, path);
  }
  const roles = rolesFor(request.checks, request.subjects ?? [], request.settings, existingTexts);

  function partsOf(path: string, { before, after }: Difference): Part[] {
    const role = roles.roleOf(path);
    if (typeof role === 'string')
      return [{ path, role, before, after, texts: () => textsOf(path) }];
    const [old, now] = [role.split(read(before)), role.split(read(after))];
    return (['code', 'tests'] as const).flatMap((half): Part[] => {
      const halves = { path, before: old[half], after: now[half] };
      if (halves.before === halves.after) return [];
      const digest = (text: string) => (text ? fingerprint(text) : null);
      const part = { path, before: digest(old[half]), after: digest(now[half]) };
      const kind = half === 'code' ? 'code' : role.kind;
      const embedded = half === 'tests' && !role.combine;
      return [{ ...part, role: kind, embedded, texts: () => halves }];
    });
  }
  const parts = [...changed].flatMap(([path, each]) => partsOf(path, each));

  /** A file with one of its halves taken back. */
  function halfUndone(part: Part, { before, after }: Difference): Version {
    const role = roles.roleOf(part.path);
    if (typeof role === 'string' || !role.combine) return isCodePart(part) ? before : after;
    const [old, now] = [read(before), read(after)];
    const text = isCodePart(part) ? role.combine(old, now) : role.combine(now, old);
    return versionFor(store, text, after ?? before);
  }

  function versions(undone: Part[], rewrite: Rewrite = new Map()): Map<string, Version> {
    const isUndone = new Set(undone);
    const partlyKept = new Set(pathsOf(parts.filter((part) => !isUndone.has(part))));
    const replaced = new Map<string, Version>();
    for (const part of undone) {
      const file = changed.get(part.path);
      if (!file) continue;
      const version = partlyKept.has(part.path) ? halfUndone(part, file) : file.before;
      if (version !== file.after) replaced.set(file.path, version);
    }
    for (const [path, text] of rewrite) {
      const file = changed.get(path);
      if (file) replaced.set(file.path, versionFor(store, text, file.after));
    }
    return replaced;
  }

  return { roles, parts, textsOf, versions };
}
