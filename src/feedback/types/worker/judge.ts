import { Refusal } from '../../../io/errors.ts';
import type { Checker } from '../checker.ts';
import { committedText } from '../committed.ts';
import { chargeEdit, type Ledger, markEdited, observe, watchedFiles } from '../ledger.ts';
import type { Edit } from '../mailbox.ts';
import type { Sighting } from '../pairing.ts';
import type { Changes, Overlay } from '../project/disk.ts';
import { filesAffected } from '../project/impact.ts';
import { followRemovals, likelySources } from './moves.ts';

/**
 * Decides which errors some edits caused, by checking today's project with and without them.
 * Nothing has to be known beforehand, so a cold compiler judges as well as a warm one.
 */
export class Judge {
  /** Errors as of the last check. Usually that is the state before the next edit, which then takes one check. */
  private readonly known = new Map<string, Sighting[]>();

  constructor(readonly checker: Checker) {}

  async warmUp(edits: Edit[]): Promise<void> {
    const texts = new Map(edits.map(({ file, after }) => [file, after]));
    await this.errorsIn([...texts.keys()], texts);
    this.forgetUnlessSaved(texts);
  }

  /** Updates the ledger. `onEditedFiles` is called once those are judged, if slower work follows. */
  async judge(
    ledger: Ledger,
    edits: Edit[],
    changes: Changes,
    onEditedFiles: () => void,
  ): Promise<void> {
    const { project } = this.checker;
    const [before, after] = [new Map<string, string>(), new Map<string, string>()];
    for (const { file, ...edit } of edits) {
      if (!before.has(file))
        before.set(file, edit.before ?? changes.texts.get(file) ?? committedText(file));
      after.set(file, edit.after);
    }
    const edited = [...after.keys()];
    const lastSeen = (file: string) => changes.texts.get(file) ?? project.disk.saved(file);
    const wasAsSeen = [...changes.texts.keys(), ...edited].every(
      (file) => before.get(file) === lastSeen(file),
    );
    if (!wasAsSeen || changes.layout.length > 0) this.known.clear();

    ledger.refused = {};
    followRemovals(ledger, project, before, changes);
    // An edit that cannot be judged is tried again by the next check, with all that it affects.
    const judged = this.checkable(ledger, edited);
    for (const file of Object.keys(ledger.refused)) before.delete(file);
    await this.recallBeforeShell(ledger, before, changes);
    for (const file of edited) markEdited(ledger, file);
    await this.compare(ledger, judged, before, after);
    if (edited.length > 0) onEditedFiles();

    const reached = [...before].flatMap(([file, text]) => filesAffected(project, file, text));
    const affected = new Set(reached.filter((file) => !after.has(file)));
    await this.compare(ledger, this.checkable(ledger, [...affected]), before, after);

    const followed = new Set([...watchedFiles(ledger), ...likelySources(ledger, project, before)]);
    for (const file of [...edited, ...affected]) followed.delete(file);
    const others = this.checkable(ledger, [...followed]);
    for (const [file, errors] of await this.errorsIn(others, after)) observe(ledger, file, errors);
    this.forgetUnlessSaved(after);
  }

  /** One package that cannot be checked must not silence the others. */
  private checkable({ refused = {} }: Ledger, files: string[]): string[] {
    return files.filter((file) => {
      const fault = this.checker.faultOf(file);
      if (fault) refused[file] = fault;
      return !fault;
    });
  }

  /** A file that the conversation's shell command broke, before it was first edited, was not always broken. */
  private async recallBeforeShell(
    ledger: Ledger,
    before: Overlay,
    changes: Changes,
  ): Promise<void> {
    const isSameEra = Object.values(ledger.files).some(({ era }) => era === ledger.era);
    if (!isSameEra || [...changes.texts.keys()].every((file) => before.has(file))) return;
    const unseen = [...before.keys()].filter((file) => ledger.files[file]?.era !== ledger.era);
    const earlier = await this.checker.errorsIn(unseen, new Map([...changes.texts, ...before]));
    for (const [file, errors] of earlier) observe(ledger, file, errors);
  }

  private async compare(
    ledger: Ledger,
    files: string[],
    before: Overlay,
    after: Overlay,
  ): Promise<void> {
    try {
      for (const [file, errors] of await this.errorsIn(files, before))
        observe(ledger, file, errors);
    } catch (error) {
      // tsc stops at a syntax error that the edit has mended. The earlier text stays so, and no retry would help.
      if (!(error instanceof Refusal)) throw error;
    }
    for (const file of files) this.known.delete(file);
    for (const [file, errors] of await this.errorsIn(files, after))
      chargeEdit(ledger, file, errors);
  }

  private async errorsIn(files: string[], overlay: Overlay): Promise<[string, Sighting[]][]> {
    const unknown = files.filter((file) => !this.known.has(file));
    for (const [file, errors] of await this.checker.errorsIn(unknown, overlay))
      this.known.set(file, errors);
    return files.map((file) => [file, this.known.get(file) ?? []]);
  }

  private forgetUnlessSaved(texts: Overlay): void {
    if ([...texts].some(([file, text]) => this.checker.project.disk.saved(file) !== text))
      this.known.clear();
  }
}
