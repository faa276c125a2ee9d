import { Refusal } from '../../../io/errors.ts';
import type { Checker } from '../../checkers/checker.ts';
import type { Changes, Overlay } from '../../checkers/disk.ts';
import { committedText } from '../committed.ts';
import { chargeEdit, type Ledger, markEdited, observe, watchedFiles } from '../ledger.ts';
import type { Edit } from '../mailbox.ts';
import { ErrorCache } from './error-cache.ts';
import { followRemovals, likelySources } from './moves.ts';

/** The edited files, as they read before the first of the edits and after the last. */
interface Texts {
  before: Map<string, string>;
  after: Map<string, string>;
}

function textsAround(edits: Edit[], changes: Changes): Texts {
  const texts: Texts = { before: new Map(), after: new Map() };
  for (const { file, before, after } of edits) {
    if (!texts.before.has(file))
      texts.before.set(file, before ?? changes.texts.get(file) ?? committedText(file));
    texts.after.set(file, after);
  }
  return texts;
}

/**
 * Decides which errors some edits caused, and writes that in the ledger. It checks today's project twice, without
 * the edits and with them, and charges the difference. So a checker that has just started judges as well as any.
 */
export class Judge {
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

  /** `changes` is what happened on disk since the last check. `onEditedFiles` is called before the slower work. */
  async judge(
    ledger: Ledger,
    edits: Edit[],
    changes: Changes,
    onEditedFiles: () => void,
  ): Promise<void> {
    const texts = textsAround(edits, changes);
    this.cache.forgetUnlessBefore(texts.before, changes);
    followRemovals(ledger, this.checker, this.owns, texts.before, changes);

    await this.judgeEditedFiles(ledger, texts, changes);
    if (edits.length > 0) onEditedFiles();
    const affected = await this.judgeAffectedFiles(ledger, texts);
    await this.updateOtherFiles(ledger, texts, affected);

    this.cache.forgetUnlessSaved(texts.after);
  }

  private async judgeEditedFiles(ledger: Ledger, texts: Texts, changes: Changes): Promise<void> {
    const edited = [...texts.after.keys()];
    const checkable = this.setAsideUncheckable(ledger, edited);
    // The next check tries such an edit again, with all that it affects.
    for (const file of edited) if (!checkable.includes(file)) texts.before.delete(file);

    await this.recordErrorsBeforeShell(ledger, texts.before, changes);
    for (const file of edited) markEdited(ledger, file);
    await this.chargeDifference(ledger, checkable, texts);
  }

  /** Returns the files that use what the edits changed. */
  private async judgeAffectedFiles(ledger: Ledger, texts: Texts): Promise<Set<string>> {
    const affected = new Set<string>();
    for (const [file, before] of texts.before) {
      for (const other of await this.checker.affectedBy(file, before))
        if (!texts.after.has(other)) affected.add(other);
    }
    await this.chargeDifference(ledger, this.setAsideUncheckable(ledger, [...affected]), texts);
    return affected;
  }

  /** These edits did not reach them, but a shell command may have: it can mend an error, or cause one. */
  private async updateOtherFiles(
    ledger: Ledger,
    texts: Texts,
    affected: Set<string>,
  ): Promise<void> {
    const origins = likelySources(ledger, this.checker, texts.before);
    const ofInterest = [...watchedFiles(ledger), ...origins];
    const isJudged = (file: string) => texts.after.has(file) || affected.has(file);
    const others = [...new Set(ofInterest)].filter((file) => !isJudged(file));

    const found = await this.cache.errorsIn(this.setAsideUncheckable(ledger, others), texts.after);
    for (const [file, errors] of found) observe(ledger, file, errors);
  }

  /** Records the files' errors without the edits, and charges the conversation with those that the edits add. */
  private async chargeDifference(ledger: Ledger, files: string[], texts: Texts): Promise<void> {
    try {
      const withoutEdits = await this.cache.errorsIn(files, texts.before);
      for (const [file, errors] of withoutEdits) observe(ledger, file, errors);
    } catch (error) {
      // tsc stops at a syntax error that the edit has mended. The earlier text stays so, and no retry would help.
      if (!(error instanceof Refusal)) throw error;
    }
    this.cache.forget(files);
    const withEdits = await this.cache.errorsIn(files, texts.after);
    for (const [file, errors] of withEdits) chargeEdit(ledger, file, errors);
  }

  /**
   * Say a shell command of this turn broke a file, and the conversation now edits that file for the first time.
   * The error would pass for old, so the file is first recorded as it was before the command.
   */
  private async recordErrorsBeforeShell(
    ledger: Ledger,
    before: Overlay,
    changes: Changes,
  ): Promise<void> {
    const isRecent = (file: string) => ledger.files[file]?.era === ledger.era;
    const isOnlyAuthor = Object.keys(ledger.files).some(isRecent);
    const shellChangedFiles = [...changes.texts.keys()].some((file) => !before.has(file));
    if (!isOnlyAuthor || !shellChangedFiles) return;

    const unrecorded = [...before.keys()].filter((file) => !isRecent(file));
    const found = await this.cache.check(unrecorded, new Map([...changes.texts, ...before]));
    for (const [file, errors] of found) observe(ledger, file, errors);
  }

  /** Returns the files that this checker can check, and notes why not for the rest: they must not silence those. */
  private setAsideUncheckable(ledger: Ledger, files: string[]): string[] {
    return files.filter(this.owns).filter((file) => {
      const fault = this.checker.faultOf(file);
      if (fault) ledger.refused = { ...ledger.refused, [file]: fault };
      return !fault;
    });
  }
}
