import { Refusal } from '../../../io/errors.ts';
import type { Checker } from '../../checkers/checker.ts';
import type { Changes } from '../../checkers/disk.ts';
import { committedText } from '../committed.ts';
import {
  introducedErrors,
  isUntouchedByOthers,
  type Ledger,
  markEdited,
  recordAfterEdit,
  recordErrors,
  watchedFiles,
} from '../ledger.ts';
import type { Edit } from '../mailbox.ts';
import { ErrorCache } from './error-cache.ts';
import { followRemovals, likelySources } from './moves.ts';

/** What one call of `check` works on. */
interface Comparison {
  /** The conversation's record of each file's errors, and of which are new. */
  ledger: Ledger;
  /** The edited files' texts before the first of the edits, and after the last. */
  before: Map<string, string>;
  after: Map<string, string>;
  /** All that happened on disk since the last check, by these edits or otherwise. */
  changes: Changes;
}

function comparisonOf(ledger: Ledger, edits: Edit[], changes: Changes): Comparison {
  const before = new Map<string, string>();
  const after = new Map<string, string>();
  for (const edit of edits) {
    const { file } = edit;
    const lastSeen = changes.texts.get(file);
    if (!before.has(file)) before.set(file, edit.before ?? lastSeen ?? committedText(file));
    after.set(file, edit.after);
  }
  return { ledger, before, after, changes };
}

/**
 * Tells the errors that some edits caused from those that were already there. It checks today's
 * project twice, without the edits and with them: an error that only the second check finds is new.
 * No earlier run is needed, so a checker that has just started does as well as any.
 */
export class ErrorTracker {
  private readonly cache: ErrorCache;

  /** `owns` tells this checker's files from those of the others, which share the ledger. */
  constructor(
    readonly checker: Checker,
    private readonly owns: (file: string) => boolean,
  ) {
    this.cache = new ErrorCache(checker);
  }

  /** Loads the checker for files that are about to be edited. */
  async warmUp(edits: Edit[]): Promise<void> {
    const texts = new Map(edits.map(({ file, after }) => [file, after]));
    await this.cache.errorsIn([...texts.keys()], texts);
    this.cache.forgetUnlessSaved(texts);
  }

  /**
   * Writes the result in the ledger.
   * `onEditedFiles` is called when those are done, before the slower work.
   */
  async check(
    ledger: Ledger,
    edits: Edit[],
    changes: Changes,
    onEditedFiles: () => void,
  ): Promise<void> {
    const comparison = comparisonOf(ledger, edits, changes);
    const { before, after } = comparison;
    this.cache.forgetUnlessBefore(before, changes);
    followRemovals(ledger, this.checker, this.owns, before, changes);

    await this.compareEditedFiles(comparison);
    if (edits.length > 0) onEditedFiles();

    const users = await this.usersOfEditedCode(comparison);
    await this.compare(users, comparison);

    const compared = new Set([...after.keys(), ...users]);
    await this.recheckOtherFiles(compared, comparison);
    this.cache.forgetUnlessSaved(after);
  }

  private async compareEditedFiles(comparison: Comparison): Promise<void> {
    const { ledger, before, after } = comparison;
    const edited = [...after.keys()];
    const checkable = this.keepCheckable(edited, ledger);
    // The next check tries such an edit again, with all that it affects.
    for (const file of edited) if (!checkable.includes(file)) before.delete(file);

    await this.recordErrorsBeforeShell(comparison);
    for (const file of edited) markEdited(ledger, file);
    await this.compare(checkable, comparison);
  }

  private async usersOfEditedCode({ ledger, before, after }: Comparison): Promise<string[]> {
    const users = new Set<string>();
    for (const [file, text] of before) {
      for (const user of await this.checker.affectedBy(file, text)) users.add(user);
    }
    // A guess may miss the very file whose error the edits have mended.
    if (this.checker.guessesAffected && before.size > 0)
      for (const { file } of introducedErrors(ledger)) users.add(file);

    const unedited = [...users].filter((file) => !after.has(file));
    return this.keepCheckable(unedited, ledger);
  }

  /**
   * Records the files' errors without the edits, then with them.
   * The ledger marks the added ones as new.
   */
  private async compare(files: string[], { ledger, before, after }: Comparison): Promise<void> {
    try {
      const withoutEdits = await this.cache.errorsIn(files, before);
      for (const [file, errors] of withoutEdits) recordErrors(ledger, file, errors);
    } catch (error) {
      // tsc stops at a syntax error that the edit has mended.
      // The earlier text stays so, and no retry would help.
      if (!(error instanceof Refusal)) throw error;
    }
    this.cache.forget(files);
    const withEdits = await this.cache.errorsIn(files, after);
    for (const [file, errors] of withEdits) recordAfterEdit(ledger, file, errors);
  }

  /**
   * The edits did not reach these, but a shell command may have: it can mend an error, or cause
   * one.
   */
  private async recheckOtherFiles(compared: Set<string>, comparison: Comparison): Promise<void> {
    const { ledger, before, after } = comparison;
    const copiedFrom = likelySources(ledger, this.checker, before);
    const ofInterest = new Set([...watchedFiles(ledger), ...copiedFrom]);
    const others = [...ofInterest].filter((file) => !compared.has(file));

    const found = await this.cache.errorsIn(this.keepCheckable(others, ledger), after);
    for (const [file, errors] of found) recordErrors(ledger, file, errors);
  }

  /**
   * Say a shell command of this turn broke a file, and the conversation now edits that file for the
   * first time. The error would pass for old, so the file is first recorded as it was before the
   * command.
   */
  private async recordErrorsBeforeShell({ ledger, before, changes }: Comparison): Promise<void> {
    const isUntouched = (file: string) => isUntouchedByOthers(ledger, file);
    const isOnlyAuthor = Object.keys(ledger.files).some(isUntouched);
    const shellChangedFiles = [...changes.texts.keys()].some((file) => !before.has(file));
    if (!isOnlyAuthor || !shellChangedFiles) return;

    const unrecorded = [...before.keys()].filter((file) => !isUntouched(file));
    const textsBeforeShell = new Map([...changes.texts, ...before]);
    const found = await this.cache.check(unrecorded, textsBeforeShell);
    for (const [file, errors] of found) recordErrors(ledger, file, errors);
  }

  /**
   * A file that cannot be checked, say for its broken tsconfig, is noted with the cause, and the
   * others go on.
   */
  private keepCheckable(files: string[], ledger: Ledger): string[] {
    return files.filter(this.owns).filter((file) => {
      const fault = this.checker.faultOf(file);
      if (fault) ledger.refused = { ...ledger.refused, [file]: fault };
      return !fault;
    });
  }
}
