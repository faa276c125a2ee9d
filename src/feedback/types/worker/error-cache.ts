import type { Checker } from '../../checkers/checker.ts';
import type { Changes, Overlay } from '../../checkers/disk.ts';
import { type LocatedError, withSurroundings } from '../pairing.ts';

/**
 * Each file's errors as of the last check. That is usually the state before the next edit,
 * so the edit costs one check instead of two.
 */
export class ErrorCache {
  private readonly errors = new Map<string, LocatedError[]>();

  constructor(private readonly checker: Checker) {}

  /**
   * Answers from memory where it can, so `texts` count only for files that it does not remember.
   */
  async errorsIn(files: string[], texts: Overlay): Promise<[string, LocatedError[]][]> {
    const unknown = files.filter((file) => !this.errors.has(file));
    for (const [file, errors] of await this.check(unknown, texts)) this.errors.set(file, errors);
    return files.map((file) => [file, this.errors.get(file) ?? []]);
  }

  /** Neither reads nor changes what is remembered. */
  async check(files: string[], texts: Overlay): Promise<[string, LocatedError[]][]> {
    if (files.length === 0) return [];
    const found = Map.groupBy(await this.checker.errorsIn(files, texts), ({ file }) => file);
    const textOf = (file: string) => texts.get(file) ?? this.checker.disk.saved(file) ?? '';
    return files.map((file) => [file, withSurroundings(textOf(file), found.get(file) ?? [])]);
  }

  forget(files: string[]): void {
    for (const file of files) this.errors.delete(file);
  }

  /**
   * What is remembered describes the project before the edits only if they are all that has
   * happened since.
   */
  forgetUnlessBefore(before: Overlay, changes: Changes): void {
    const lastSeen = (file: string) => changes.texts.get(file) ?? this.checker.disk.saved(file);
    const differing = [...changes.texts.keys(), ...before.keys()];
    const isOnlyEdits = differing.every((file) => before.get(file) === lastSeen(file));
    if (!isOnlyEdits || changes.layout.length > 0) this.errors.clear();
  }

  /** A file may have been written again while it was being checked. */
  forgetUnlessSaved(texts: Overlay): void {
    const isSaved = [...texts].every(([file, text]) => this.checker.disk.saved(file) === text);
    if (!isSaved) this.errors.clear();
  }
}
