import { dirname, extname, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { realPath, stampOf } from '../../../io/files.ts';
import { type Memory, strictMemory } from '../../../io/memory.ts';
import { syncGeneratedTypes } from '../../checkers/components/sync.ts';
import {
  type Ledger,
  markEdited,
  observe,
  readLedger,
  saveLedger,
  toJudgeLater,
  watchedFiles,
} from '../ledger.ts';
import {
  type Edit,
  isWarmUp,
  type Mailbox,
  type Request,
  readEntry,
  removeEntry,
  writeEntry,
} from '../mailbox.ts';
import { currentText } from '../originals.ts';
import { findPackage } from '../scope.ts';
import { settleAuthorship } from './authorship.ts';
import { type CheckerId, Judges } from './judges.ts';

/** A check is tried twice with the resident compiler, and then once with tsc-files. */
const RESIDENT_ATTEMPTS = 2;
/** These are loaded into this process, where they cannot be replaced. */
const LIBRARIES = ['typescript', 'vue-tsc'];

const editsOf = (requests: Request[]) => requests.flatMap(({ edits }) => edits);

interface Places {
  base: string;
  mailbox: Mailbox;
  projectDir: string;
  pluginRoot: string;
  env: Env;
}

/** One checker's share of a conversation's requests. */
interface Share {
  id: CheckerId;
  edits: Edit[];
  /** By workers that crashed. */
  attempts: number;
  engine: Request['engine'];
  onEditedFiles(ledger: Ledger): void;
}

/** Answers the requests in a mailbox, each conversation's in one go. */
export class Service {
  private readonly judges: Judges;
  private readonly libraryStamps = new Map<string, string>();

  constructor(private readonly places: Places) {
    const { mailbox, projectDir, pluginRoot, env } = places;
    const tempDir = mailbox.scratch;
    this.judges = new Judges({ projectDir: realPath(projectDir), pluginRoot, env, tempDir });
  }

  /** Returns `retire` when this process should end: a loaded library cannot be upgraded, and tsc-files needs none. */
  async answerAll(): Promise<'wait' | 'retire'> {
    const { mailbox } = this.places;
    for (let [oldest] = mailbox.requests(); oldest; [oldest] = mailbox.requests()) {
      const conversation = extname(oldest).slice(1);
      const checks = mailbox.requests(conversation).filter((path) => !isWarmUp(path));
      const paths = isWarmUp(oldest) ? [oldest] : checks;
      const requests = paths.flatMap((path) => readEntry<Request>(path) ?? []);
      if (this.isLibraryUpgraded(requests)) return 'retire';

      this.judges.beginRequest(requests.at(-1)?.servers ?? {});
      if (isWarmUp(oldest)) await this.warmUp(oldest, editsOf(requests));
      else await this.answer(conversation, paths, requests);
      this.judges.endRequest();
      if (!isWarmUp(oldest)) paths.forEach(removeEntry);
    }
    return this.judges.engineOfTypeScript === 'tsc-files' ? 'retire' : 'wait';
  }

  private async warmUp(path: string, edits: Edit[]): Promise<void> {
    // Removed before the work, since a crash leaves no chance afterwards.
    removeEntry(path);
    const file = edits[0]?.file ?? '';
    const id = this.judges.checkerOf(file);
    if (!id || this.judges.isOpen(id)) return;
    try {
      await this.judges.prepare(id, 'resident', file).judge.warmUp(edits);
    } catch {
      // The check that follows meets the same fault, and reports it.
      this.judges.discard(id);
    }
  }

  private async answer(conversation: string, paths: string[], requests: Request[]): Promise<void> {
    const { base, mailbox } = this.places;
    const [oldest = ''] = paths;
    const [first] = requests;
    // Counted before the work, since a crash leaves no chance afterwards.
    if (first) writeEntry(oldest, { ...first, attempts: first.attempts + 1 });
    const memory = strictMemory(base, conversation);
    try {
      if (!first || requests.length < paths.length)
        throw new Refusal(`a request in ${mailbox.queue} was damaged.`);
      if (first.attempts > RESIDENT_ATTEMPTS)
        throw new Refusal('the compiler crashed three times. It may be out of memory.');
      await this.check(memory, requests, first);
    } catch (error) {
      const ledger = readLedger(memory);
      const unjudged = toJudgeLater([...(ledger.unjudged ?? []), ...editsOf(requests)]);
      saveLedger(memory, { ...ledger, failure: messageOf(error), unjudged, partial: false });
    }
  }

  private async check(memory: Memory, requests: Request[], { attempts }: Request): Promise<void> {
    const { mailbox, projectDir, env } = this.places;
    const { failure: _, ...ledger }: Ledger = readLedger(memory);
    const latest = editsOf(requests);
    const postponed = (ledger.unjudged ?? []).map((edit) => ({
      ...edit,
      after: currentText(edit.file),
    }));
    const edits = [...postponed, ...latest, ...syncGeneratedTypes(latest, env)];
    ledger.checks++;
    if (latest.length > 0) ledger.latestEdits = [...new Set(latest.map(({ file }) => file))];
    settleAuthorship(ledger, memory, mailbox, projectDir);

    const ids = this.checkersDue(ledger, requests, edits);
    const isLeftForLater = (file: string) => {
      const id = this.judges.checkerOf(file);
      return id !== undefined && !ids.has(id);
    };
    const refused = Object.entries(ledger.refused ?? {});
    ledger.refused = Object.fromEntries(refused.filter(([file]) => isLeftForLater(file)));
    // Nobody could ever say that the errors of a file that lost its checker are gone.
    for (const file of watchedFiles(ledger))
      if (!this.judges.checkerOf(file)) observe(ledger, file, []);

    for (const id of ids) {
      await this.judgeOrRefuse(ledger, {
        id,
        edits: edits.filter(({ file }) => this.judges.checkerOf(file) === id),
        attempts,
        engine: requests.at(-1)?.engine ?? 'resident',
        onEditedFiles: (draft) => saveLedger(memory, { ...draft, partial: true }),
      });
    }
    const unjudged = edits.filter(({ file }) => ledger.refused?.[file] || isLeftForLater(file));
    saveLedger(memory, { ...ledger, unjudged: toJudgeLater(unjudged), partial: false });
  }

  /** An edit starts only its own checker. A request with no edits asks for a last look at everything. */
  private checkersDue(ledger: Ledger, requests: Request[], edits: Edit[]): Set<CheckerId> {
    const isLastLook = requests.some((request) => request.edits.length === 0);
    const everything = [...edits.map(({ file }) => file), ...watchedFiles(ledger)];
    const files = isLastLook ? everything : ledger.latestEdits;
    return new Set(files.flatMap((file) => this.judges.checkerOf(file) ?? []));
  }

  /** A checker that fails is started again. If that does not help, its files are refused, and the others go on. */
  private async judgeOrRefuse(ledger: Ledger, share: Share): Promise<void> {
    const { id, edits, attempts } = share;
    const edited = edits.map(({ file }) => file);
    const files = [
      ...edited,
      ...watchedFiles(ledger).filter((file) => this.judges.checkerOf(file) === id),
    ];
    const engine = attempts < RESIDENT_ATTEMPTS ? share.engine : 'tsc-files';
    try {
      const { judge, changes } = this.judges.prepare(id, engine, files[0] ?? '');
      const draft = structuredClone(ledger);
      await judge.judge(draft, edits, changes, () => share.onEditedFiles(draft));
      Object.assign(ledger, draft);
    } catch (error) {
      this.judges.discard(id);
      if (!(error instanceof Refusal) && attempts < RESIDENT_ATTEMPTS)
        return this.judgeOrRefuse(ledger, { ...share, attempts: attempts + 1 });
      for (const file of edited) markEdited(ledger, file);
      const causes = files.map((file) => [file, messageOf(error)]);
      ledger.refused = { ...ledger.refused, ...Object.fromEntries(causes) };
    }
  }

  private isLibraryUpgraded(requests: Request[]): boolean {
    const stampFor = (folder: string) =>
      LIBRARIES.map((name) => findPackage(name, folder))
        .map((library) => library && stampOf(join(library, 'package.json')))
        .join();
    if ([...this.libraryStamps].some(([folder, stamp]) => stampFor(folder) !== stamp)) return true;
    for (const folder of editsOf(requests).map(({ file }) => dirname(file))) {
      if (!this.libraryStamps.has(folder)) this.libraryStamps.set(folder, stampFor(folder));
    }
    return false;
  }
}
