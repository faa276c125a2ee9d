import { Refusal } from '../../../io/errors.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Connection } from './connection.ts';
import { errorsAmong, pathOf, type ServerDiagnostic } from './protocol.ts';

/**
 * A server that names no version may report syntax first and types later.
 * This much silence counts as the end.
 */
const QUIET_MS = 400;
/** It loads the project between those two reports, the first time. */
const FIRST_QUIET_MS = 3000;
/** Some servers say nothing of a file that has no errors. */
const SILENCE_MEANS_CLEAN_MS = 10_000;
const DRAIN_MS = 500;
const MAX_WAIT_SECONDS = 180;

interface Publication {
  uri: string;
  version?: number | null;
  diagnostics: ServerDiagnostic[];
}

interface Progress {
  token: string | number;
  value: { kind?: string };
}

/**
 * For servers that cannot be asked for errors, and publish them when they please.
 * The protocol marks no end.
 */
export class Publications {
  private readonly expected = new Map<string, { version: number; latest?: Publication }>();
  private readonly tasks = new Set<Progress['token']>();
  private startedAt = 0;
  private lastHeardAt = 0;
  private isFirstRound = true;
  private namesVersions = false;

  constructor(private readonly connection: Connection) {
    connection.onNotification<Publication>('textDocument/publishDiagnostics', (publication) =>
      this.receive(publication),
    );
    connection.onNotification<Progress>('$/progress', ({ token, value }) => {
      if (value.kind === 'begin') this.tasks.add(token);
      if (value.kind === 'end') this.tasks.delete(token);
      this.lastHeardAt = performance.now();
    });
  }

  /**
   * Starts a round.
   * Closing a document makes a server publish an empty list, which must not pass for an answer.
   */
  async drain(): Promise<void> {
    if (this.expected.size > 0) {
      this.isFirstRound = false;
      // The protocol has a server refuse an unknown `$/` request, and it does so after what came
      // before.
      const refused = this.connection.request('$/drain', {}).catch(() => {});
      await Promise.race([refused, new Promise((wake) => setTimeout(wake, DRAIN_MS))]);
    }
    this.expected.clear();
    this.startedAt = performance.now();
    this.lastHeardAt = this.startedAt;
  }

  expect(file: string, version: number): void {
    this.expected.set(file, { version });
  }

  areComplete(): boolean {
    const now = performance.now();
    if (now - this.startedAt > MAX_WAIT_SECONDS * 1000)
      throw new Refusal(`the language server was still busy after ${MAX_WAIT_SECONDS} seconds.`);
    const hasAll = [...this.expected.values()].every(({ latest }) => latest);
    if (hasAll && this.namesVersions) return true;
    if (this.tasks.size > 0) return false;
    const quiet = this.isFirstRound ? FIRST_QUIET_MS : QUIET_MS;
    return now - this.lastHeardAt > (hasAll ? quiet : SILENCE_MEANS_CLEAN_MS);
  }

  errorsIn(file: string): Diagnostic[] {
    return errorsAmong(file, this.expected.get(file)?.latest?.diagnostics ?? []);
  }

  private receive(publication: Publication): void {
    const { uri, version } = publication;
    this.namesVersions ||= typeof version === 'number';
    const wanted = this.expected.get(pathOf(uri));
    if (!wanted || (this.namesVersions && version !== wanted.version)) return;
    wanted.latest = publication;
    this.lastHeardAt = performance.now();
  }
}
