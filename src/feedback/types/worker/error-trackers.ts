import { dirname, extname, join } from 'node:path';
import { memo } from '../../../io/memo.ts';
import { type Assignment, assignmentOf, type Surroundings } from '../../checkers/assignment.ts';
import { hasEnding } from '../../checkers/configured/detect.ts';
import type { Changes } from '../../checkers/disk.ts';
import { openChecker } from '../../checkers/open.ts';
import { Residents } from '../../checkers/residents.ts';
import { isTypeScriptInput } from '../../checkers/typescript/detect.ts';
import type { Request } from '../mailbox.ts';
import { ErrorTracker } from './error-tracker.ts';

interface Setup extends Omit<Surroundings, 'servers'> {
  pluginRoot: string;
  tempDir: string;
}

/** An `Assignment` as JSON, so that equal ones are the same. */
export type CheckerId = string;

const TYPESCRIPT: CheckerId = JSON.stringify({ checker: 'typescript' } satisfies Assignment);

/** One tracker for each checker that an edit has called for. */
export class ErrorTrackers {
  private readonly residents = new Residents();
  private readonly open = new Map<
    CheckerId,
    { tracker: ErrorTracker; engine: Request['engine'] }
  >();
  private readonly ids = new Map<string, CheckerId | undefined>();
  private servers: Surroundings['servers'] = {};

  constructor(private readonly setup: Setup) {}

  /** Call it for each request: tools and settings may have changed since the last. */
  beginRequest(servers: Surroundings['servers']): void {
    this.servers = servers;
    this.ids.clear();
  }

  endRequest(): void {
    this.residents.trim();
  }

  /** Undefined when no checker takes the file, or its tool is missing. */
  checkerOf(file: string): CheckerId | undefined {
    const isConfigured = Object.values(this.servers).some((server) => hasEnding(file, server));
    // An edit may affect thousands of these, and a tsconfig may list them wherever they lie.
    if (!isConfigured && isTypeScriptInput(file)) return TYPESCRIPT;
    const kind = isConfigured ? file : join(dirname(file), extname(file));
    return memo(this.ids, kind, () => {
      const assignment = assignmentOf(file, { ...this.setup, servers: this.servers });
      return assignment && !assignment.missing ? JSON.stringify(assignment) : undefined;
    });
  }

  isOpen(id: CheckerId): boolean {
    return this.open.has(id);
  }

  get engineOfTypeScript(): Request['engine'] | undefined {
    return this.open.get(TYPESCRIPT)?.engine;
  }

  /** The checker's tracker, up to date with the disk, and what changed there since it last looked. */
  prepare(
    id: CheckerId,
    engine: Request['engine'],
    firstFile: string,
  ): { tracker: ErrorTracker; changes: Changes } {
    const known = this.open.get(id);
    const isFit = known && (known.engine === engine || id !== TYPESCRIPT);
    const changes = isFit && known.tracker.checker.refresh();
    if (known && changes) return { tracker: known.tracker, changes };

    this.discard(id);
    const setup = { ...this.setup, engine, residents: this.residents };
    const checker = openChecker(JSON.parse(id), setup, firstFile);
    const tracker = new ErrorTracker(checker, (file) => this.checkerOf(file) === id);
    this.open.set(id, { tracker, engine });
    return { tracker, changes: { texts: new Map(), layout: [] } };
  }

  discard(id: CheckerId): void {
    this.open.get(id)?.tracker.checker.close();
    this.open.delete(id);
  }
}
