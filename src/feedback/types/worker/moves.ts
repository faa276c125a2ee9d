import type { Checker } from '../../checkers/checker.ts';
import type { Changes, Overlay } from '../../checkers/disk.ts';
import { introducedErrors, type Ledger, recordAfterEdit } from '../ledger.ts';

const MAX_SOURCES = 5;

/**
 * A renamed file keeps its record.
 * A deleted one lets go of its old errors, which may live on in another file.
 */
export function followRemovals(
  ledger: Ledger,
  checker: Checker,
  owns: (file: string) => boolean,
  before: Overlay,
  changes: Changes,
): void {
  for (const [file, record] of Object.entries(ledger.files)) {
    if (before.has(file) || !owns(file) || checker.disk.saved(file) !== undefined) continue;
    const text = changes.texts.get(file);
    const isSuccessor = (other: string) =>
      !ledger.files[other] && (before.get(other) ?? checker.disk.saved(other)) === text;
    const successor = text && record.edited && checker.filesAround(file).find(isSuccessor);
    if (successor) {
      ledger.files[successor] = record;
      delete ledger.files[file];
    } else recordAfterEdit(ledger, file, []);
  }
}

/**
 * Where the faulty lines of new files may have been copied from.
 * Once those files are deleted, it is too late to ask.
 */
export function likelySources(ledger: Ledger, checker: Checker, before: Overlay): string[] {
  const textOf = (file: string) => checker.disk.saved(file) ?? '';
  const errors = introducedErrors(ledger);
  return [...before].flatMap(([created, earlier]) => {
    const own = errors.filter(({ file }) => file === created);
    if (earlier !== '' || own.length === 0) return [];
    const lines = textOf(created).split('\n');
    const faulty = own.flatMap(({ line }) => lines[line - 1]?.trim() || []);
    const isSource = (file: string) =>
      file !== created && faulty.some((line) => textOf(file).includes(line));
    return checker.filesAround(created).filter(isSource).slice(0, MAX_SOURCES);
  });
}
