import { dirname, extname, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { realPath, stampOf } from '../../../io/files.ts';
import { strictMemory } from '../../../io/memory.ts';
import { readLedger, saveLedger, toCheckLater } from '../ledger.ts';
import {
  type Edit,
  isWarmUp,
  type Mailbox,
  type Request,
  readEntry,
  removeEntry,
  writeEntry,
} from '../mailbox.ts';
import { findPackage } from '../scope.ts';
import { settleAuthorship } from './authorship.ts';
import { ErrorTrackers } from './error-trackers.ts';
import { editsOf, RESIDENT_ATTEMPTS, Round } from './round.ts';

/** These are loaded into this process, where they cannot be replaced. */
const LIBRARIES = ['typescript', 'vue-tsc'];

interface Places {
  base: string;
  mailbox: Mailbox;
  projectDir: string;
  pluginRoot: string;
  env: Env;
}

/** Answers the requests in a mailbox, each conversation's in one go. */
export class Service {
  private readonly trackers: ErrorTrackers;
  private readonly libraryStamps = new Map<string, string>();

  constructor(private readonly places: Places) {
    const { mailbox, projectDir, pluginRoot, env } = places;
    const tempDir = mailbox.scratch;
    this.trackers = new ErrorTrackers({
      projectDir: realPath(projectDir),
      pluginRoot,
      env,
      tempDir,
    });
  }

  /**
   * Returns `retire` when this process should end: a loaded library cannot be upgraded, and
   * tsc-files needs none.
   */
  async answerAll(): Promise<'wait' | 'retire'> {
    const { mailbox } = this.places;
    for (let [oldest] = mailbox.requests(); oldest; [oldest] = mailbox.requests()) {
      const conversation = extname(oldest).slice(1);
      const checks = mailbox.requests(conversation).filter((path) => !isWarmUp(path));
      const paths = isWarmUp(oldest) ? [oldest] : checks;
      const requests = paths.flatMap((path) => readEntry<Request>(path) ?? []);
      if (this.isLibraryUpgraded(requests)) return 'retire';

      this.trackers.beginRequest(requests.at(-1)?.servers ?? {});
      if (isWarmUp(oldest)) await this.warmUp(oldest, editsOf(requests));
      else await this.answer(conversation, paths, requests);
      this.trackers.endRequest();
      if (!isWarmUp(oldest)) paths.forEach(removeEntry);
    }
    return this.trackers.engineOfTypeScript === 'tsc-files' ? 'retire' : 'wait';
  }

  private async warmUp(path: string, edits: Edit[]): Promise<void> {
    // Removed before the work, since a crash leaves no chance afterwards.
    removeEntry(path);
    const file = edits[0]?.file ?? '';
    const id = this.trackers.checkerOf(file);
    if (!id || this.trackers.isOpen(id)) return;
    try {
      await this.trackers.prepare(id, 'resident', file).tracker.warmUp(edits);
    } catch {
      // The check that follows meets the same fault, and reports it.
      this.trackers.discard(id);
    }
  }

  private async answer(conversation: string, paths: string[], requests: Request[]): Promise<void> {
    const { base, mailbox, projectDir, env } = this.places;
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

      const { failure: _, ...ledger } = readLedger(memory);
      settleAuthorship(ledger, memory, mailbox, projectDir);
      await new Round(this.trackers, ledger, requests, (next) => saveLedger(memory, next)).run(env);
    } catch (error) {
      const ledger = readLedger(memory);
      const unjudged = toCheckLater([...(ledger.unjudged ?? []), ...editsOf(requests)]);
      saveLedger(memory, { ...ledger, failure: messageOf(error), unjudged, partial: false });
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
