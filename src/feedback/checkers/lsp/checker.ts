import type { Checker } from '../checker.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Changes, Disk, Overlay } from '../disk.ts';
import type { Residents } from '../residents.ts';
import { changeOf } from './protocol.ts';
import { type ServerSetup, Session } from './session.ts';

/** A server keeps each open file in memory, analysed. */
const MAX_OPEN = 50;

/** What an adapter knows about a language, beyond what its server says. */
export interface Language {
  disk: Disk;
  server: ServerSetup;
  /**
   * Changes when the server has to start again: after a change of settings or of installed
   * packages.
   */
  settingsStamp(): string;
  /** All of the project's files in this language. */
  sources(): string[];
  includes(file: string): boolean;
  affectedBy(file: string, before: string, session: () => Promise<Session>): Promise<string[]>;
  guessesAffected: boolean;
}

/** Checks a language through its language server. */
export class ServerChecker implements Checker {
  readonly disk: Disk;
  readonly guessesAffected: boolean;
  private readonly settingsStamp: string;
  /** The saved texts that the server knows of. */
  private announced = new Map<string, string | undefined>();
  private isAnnounced = false;

  constructor(
    private readonly language: Language,
    private readonly residents: Residents,
  ) {
    this.disk = language.disk;
    this.guessesAffected = language.guessesAffected;
    this.settingsStamp = language.settingsStamp();
  }

  refresh(): Changes | undefined {
    this.isAnnounced = false;
    const changes = this.disk.refresh();
    return this.language.settingsStamp() === this.settingsStamp ? changes : undefined;
  }

  faultOf(): undefined {}

  includes(file: string): boolean {
    return this.disk.saved(file) !== undefined && this.language.includes(file);
  }

  async errorsIn(files: string[], overlay: Overlay): Promise<Diagnostic[]> {
    const included = files.filter((file) => this.includes(file));
    const found: Diagnostic[] = [];
    for (let start = 0; start < included.length; start += MAX_OPEN) {
      const batch = included.slice(start, start + MAX_OPEN);
      const saved = batch.map((file): [string, string] => [file, this.disk.saved(file) ?? '']);
      const session = await this.session();
      found.push(...(await session.errorsIn(batch, new Map([...saved, ...overlay]))));
    }
    return found;
  }

  affectedBy(file: string, before: string): Promise<string[]> {
    return this.language.affectedBy(file, before, () => this.session());
  }

  filesAround(): string[] {
    return this.language.sources();
  }

  close(): void {
    this.residents.release(this);
  }

  private async session(): Promise<Session> {
    const session = this.residents.use(this, 'server', () => new Session(this.language.server));
    await session.ready;
    if (!this.isAnnounced) this.announceChanges(session);
    return session;
  }

  private announceChanges(session: Session): void {
    const now = new Map(this.language.sources().map((file) => [file, this.disk.saved(file)]));
    const paths = [...new Set([...this.announced.keys(), ...now.keys()])];
    const changeAt = (path: string) => changeOf(path, this.announced.get(path), now.get(path));
    session.announce(paths.flatMap(changeAt));
    this.announced = now;
    this.isAnnounced = true;
  }
}

/** Looks a dotted section up, as in `python.analysis`. */
export function sectionOf(settings: object | undefined, section = ''): unknown {
  const keys = section.split('.').filter(Boolean);
  return keys.reduce<unknown>((parent, key) => Reflect.get(Object(parent), key), settings);
}
