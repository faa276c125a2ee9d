import type { Env } from '../../../io/env.ts';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { syncGeneratedTypes } from '../../checkers/components/sync.ts';
import { type Ledger, markEdited, recordErrors, toCheckLater, watchedFiles } from '../ledger.ts';
import type { Edit, Request } from '../mailbox.ts';
import { currentText } from '../originals.ts';
import type { CheckerId, ErrorTrackers } from './error-trackers.ts';

/** A check is tried twice with the resident compiler, and then once with tsc-files. */
export const RESIDENT_ATTEMPTS = 2;

export const editsOf = (requests: Request[]): Edit[] => requests.flatMap(({ edits }) => edits);

/** One conversation's waiting requests, shared out among the checkers that they concern. */
export class Round {
  constructor(
    private readonly trackers: ErrorTrackers,
    private readonly ledger: Ledger,
    private readonly requests: Request[],
    private readonly save: (ledger: Ledger) => void,
  ) {}

  async run(env: Env): Promise<void> {
    const { ledger, requests } = this;
    const latest = editsOf(requests);
    const edits = [...this.postponedEdits(), ...latest, ...syncGeneratedTypes(latest, env)];
    ledger.checks++;
    if (latest.length > 0) ledger.latestEdits = [...new Set(latest.map(({ file }) => file))];

    const due = this.checkersDue(edits);
    const isLeftForLater = (file: string) => {
      const id = this.trackers.checkerOf(file);
      return id !== undefined && !due.has(id);
    };
    const refused = Object.entries(ledger.refused ?? {});
    ledger.refused = Object.fromEntries(refused.filter(([file]) => isLeftForLater(file)));
    // Nobody could ever say that the errors of a file that lost its checker are gone.
    for (const file of this.watchedBy(undefined)) recordErrors(ledger, file, []);

    for (const id of due) {
      const own = edits.filter(({ file }) => this.trackers.checkerOf(file) === id);
      await this.checkOrRefuse(id, own, requests[0]?.attempts ?? 0);
    }
    const unjudged = edits.filter(({ file }) => ledger.refused?.[file] || isLeftForLater(file));
    this.save({ ...ledger, unjudged: toCheckLater(unjudged), partial: false });
  }

  private postponedEdits(): Edit[] {
    const { unjudged = [] } = this.ledger;
    return unjudged.map((edit) => ({ ...edit, after: currentText(edit.file) }));
  }

  /**
   * An edit starts only its own checker.
   * A request with no edits asks for a last look at everything.
   */
  private checkersDue(edits: Edit[]): Set<CheckerId> {
    const isLastLook = this.requests.some((request) => request.edits.length === 0);
    const everything = [...edits.map(({ file }) => file), ...watchedFiles(this.ledger)];
    const files = isLastLook ? everything : this.ledger.latestEdits;
    return new Set(files.flatMap((file) => this.trackers.checkerOf(file) ?? []));
  }

  private watchedBy(id: CheckerId | undefined): string[] {
    return watchedFiles(this.ledger).filter((file) => this.trackers.checkerOf(file) === id);
  }

  /**
   * A checker that fails is started again.
   * If that does not help, its files are refused, and the others go on.
   */
  private async checkOrRefuse(id: CheckerId, edits: Edit[], failures: number): Promise<void> {
    const { ledger } = this;
    const edited = edits.map(({ file }) => file);
    const files = [...edited, ...this.watchedBy(id)];
    const mayRetry = failures < RESIDENT_ATTEMPTS;
    const engine = (mayRetry && this.requests.at(-1)?.engine) || 'tsc-files';
    try {
      const { tracker, changes } = this.trackers.prepare(id, engine, files[0] ?? '');
      // A check that fails halfway must leave no trace.
      const draft = structuredClone(ledger);
      await tracker.check(draft, edits, changes, () => this.save({ ...draft, partial: true }));
      Object.assign(ledger, draft);
    } catch (error) {
      this.trackers.discard(id);
      if (mayRetry && !(error instanceof Refusal))
        return this.checkOrRefuse(id, edits, failures + 1);
      for (const file of edited) markEdited(ledger, file);
      const causes = files.map((file) => [file, messageOf(error)]);
      ledger.refused = { ...ledger.refused, ...Object.fromEntries(causes) };
    }
  }
}
