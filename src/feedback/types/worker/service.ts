import { dirname, extname, join } from 'node:path';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { realPath, stampOf } from '../../../io/files.ts';
import { type Memory, strictMemory } from '../../../io/memory.ts';
import { Checker } from '../checker.ts';
import { readLedger, saveLedger, toJudgeLater } from '../ledger.ts';
import {
  isWarmUp,
  type Mailbox,
  type Request,
  readEntry,
  removeEntry,
  writeEntry,
} from '../mailbox.ts';
import type { Changes } from '../project/disk.ts';
import { Project } from '../project/project.ts';
import { loadParser } from '../project/typescript.ts';
import { findPackage } from '../scope.ts';
import { settleAuthorship } from './authorship.ts';
import { Judge } from './judge.ts';

/** A request is tried twice with the resident compiler, and then once with tsc-files. */
const RESIDENT_ATTEMPTS = 2;

const editsOf = (requests: Request[]) => requests.flatMap(({ edits }) => edits);

interface Places {
  base: string;
  mailbox: Mailbox;
  projectDir: string;
  pluginRoot: string;
}

/** Answers the requests in a mailbox, each conversation's in one go. */
export class Service {
  private judge?: Judge;
  private readonly compilerStamps = new Map<string, string>();

  constructor(private readonly places: Places) {}

  /** Returns `retire` when this process should end: a loaded library cannot be upgraded, and tsc-files needs none. */
  async answerAll(): Promise<'wait' | 'retire'> {
    const { base, mailbox } = this.places;
    for (let [oldest] = mailbox.requests(); oldest; [oldest] = mailbox.requests()) {
      const conversation = extname(oldest).slice(1);
      const paths = isWarmUp(oldest)
        ? [oldest]
        : mailbox.requests(conversation).filter((path) => !isWarmUp(path));
      const requests = paths.flatMap((path) => readEntry<Request>(path) ?? []);
      if (this.isCompilerUpgraded(requests)) return 'retire';
      // Recorded before the work, since a crash leaves no chance afterwards.
      if (isWarmUp(oldest)) {
        removeEntry(oldest);
        await this.warmUp(requests);
        continue;
      }
      if (requests[0]) writeEntry(oldest, { ...requests[0], attempts: requests[0].attempts + 1 });
      const memory = strictMemory(base, conversation);
      if (await this.answer(memory, requests, requests.length < paths.length))
        paths.forEach(removeEntry);
    }
    return this.judge?.checker.kind === 'tsc-files' ? 'retire' : 'wait';
  }

  private async warmUp(requests: Request[]): Promise<void> {
    try {
      if (!this.judge)
        await this.prepare(requests, 'resident').judge.warmUp(requests[0]?.edits ?? []);
    } catch {
      // The check that follows meets the same fault, and reports it.
      this.discardJudge();
    }
  }

  /** False when it should be tried again. */
  private async answer(memory: Memory, requests: Request[], isDamaged: boolean): Promise<boolean> {
    const attempts = requests[0]?.attempts ?? 0;
    const engine = attempts < RESIDENT_ATTEMPTS ? requests.at(-1)?.engine : undefined;
    try {
      if (isDamaged) throw new Refusal(`a request in ${this.places.mailbox.queue} was damaged.`);
      if (attempts > RESIDENT_ATTEMPTS)
        throw new Refusal('the compiler crashed three times. It may be out of memory.');
      await this.check(memory, requests, engine ?? 'tsc-files');
    } catch (error) {
      this.discardJudge();
      if (!(error instanceof Refusal) && attempts < RESIDENT_ATTEMPTS) return false;
      const ledger = readLedger(memory);
      const unjudged = toJudgeLater([...(ledger.unjudged ?? []), ...editsOf(requests)]);
      saveLedger(memory, { ...ledger, failure: messageOf(error), unjudged, partial: false });
    }
    return true;
  }

  private async check(
    memory: Memory,
    requests: Request[],
    engine: Request['engine'],
  ): Promise<void> {
    const { judge, changes } = this.prepare(requests, engine);
    const { unjudged = [], failure: _, ...ledger } = readLedger(memory);
    const { disk } = judge.checker.project;
    const edits = [
      ...unjudged.map((edit) => ({ ...edit, after: disk.saved(edit.file) ?? '' })),
      ...editsOf(requests),
    ];
    ledger.checks++;
    const latest = new Set(editsOf(requests).map(({ file }) => file));
    if (latest.size > 0) ledger.latestEdits = [...latest];
    settleAuthorship(ledger, memory, this.places.mailbox, this.places.projectDir);
    await judge.judge(ledger, edits, changes, () =>
      saveLedger(memory, { ...ledger, unjudged, partial: true }),
    );
    const refused = edits.filter(({ file }) => ledger.refused?.[file]);
    saveLedger(memory, { ...ledger, unjudged: toJudgeLater(refused), partial: false });
  }

  private prepare(
    requests: Request[],
    engine: Request['engine'],
  ): { judge: Judge; changes: Changes } {
    const changes =
      this.judge?.checker.kind === engine ? this.judge.checker.project.refresh() : undefined;
    if (this.judge && changes) return { judge: this.judge, changes };
    this.discardJudge();
    const { mailbox, projectDir, pluginRoot } = this.places;
    const parser = loadParser(requests[0]?.edits[0]?.file ?? projectDir, pluginRoot);
    this.judge = new Judge(
      new Checker(new Project(parser, realPath(projectDir)), engine, mailbox.scratch),
    );
    return { judge: this.judge, changes: { texts: new Map(), layout: [] } };
  }

  private discardJudge(): void {
    this.judge?.checker.close();
    this.judge = undefined;
  }

  private isCompilerUpgraded(requests: Request[]): boolean {
    const stampFor = (folder: string) =>
      stampOf(join(findPackage('typescript', folder) ?? folder, 'package.json'));
    if ([...this.compilerStamps].some(([folder, stamp]) => stampFor(folder) !== stamp)) return true;
    for (const { file } of editsOf(requests)) {
      if (!this.compilerStamps.has(dirname(file)))
        this.compilerStamps.set(dirname(file), stampFor(dirname(file)));
    }
    return false;
  }
}
