import type { Repository } from '../../git/repository.ts';
import { isKnown, type State, UNKNOWN, withFact } from '../shell/state.ts';
import { normalKey, type Setting } from './config-file.ts';
import type { Disk } from './disk.ts';

/** Undefined when only running the command would tell. */
type Truth = boolean | undefined;

type Event = 'fetched' | 'cloned' | 'pruned' | 'pushed';

function lastValue(settings: Setting[], key: string): string | undefined {
  const wanted = normalKey(key);
  return settings.findLast(([name]) => name === wanted)?.[1];
}

/** A repository as it stands at one point in the line: the disk, overlaid with what the line has done so far. */
export class Repo {
  state: State;
  readonly place: Repository;
  readonly disk: Disk;
  readonly #overrides: Setting[];

  constructor(place: Repository, state: State, disk: Disk, overrides: Setting[] = []) {
    this.place = place;
    this.state = state;
    this.disk = disk;
    this.#overrides = overrides;
  }

  /** The current branch; empty when HEAD is detached. */
  get head(): string {
    return this.#headOf(this.place);
  }

  get previous(): string {
    const recorded = this.state.facts.get(`previous ${this.place.gitDir}`);
    return recorded ?? this.disk.previous(this.place) ?? UNKNOWN;
  }

  setHead(branch: string): void {
    this.#record(`head ${this.place.gitDir}`, branch);
  }

  switchTo(branch: string): void {
    this.#record(`previous ${this.place.gitDir}`, this.head || 'HEAD~0');
    this.setHead(branch);
  }

  isCheckedOutElsewhere(branch: string): boolean {
    if (this.isMarked('pruned')) return false;
    const others = this.disk
      .worktrees(this.place)
      .filter(({ gitDir }) => gitDir !== this.place.gitDir);
    return others.some((other) => this.#headOf(other) === branch);
  }

  /** After a fetch, any remote branch or tag may exist. After a clone, any ref. After a prune, no other worktree. */
  mark(event: Event): void {
    this.#record(`${event} ${this.place.commonDir}`, 'yes');
  }

  isMarked(event: Event): boolean {
    return this.state.facts.has(`${event} ${this.place.commonDir}`);
  }

  /** Its refs cannot be listed. */
  get isOpaque(): boolean {
    return !isKnown(this.place.commonDir) || this.isMarked('cloned');
  }

  hasRef(ref: string): Truth {
    if (!isKnown(ref)) return undefined;
    const recorded = this.state.facts.get(`ref ${this.place.commonDir} ${ref}`);
    if (recorded !== undefined) return recorded === UNKNOWN ? undefined : recorded === 'yes';
    return this.isOpaque ? undefined : this.disk.hasRef(this.place, ref);
  }

  hasBranch(name: string): Truth {
    return this.hasRef(`refs/heads/${name}`);
  }

  setRef(ref: string, exists: boolean): void {
    if (isKnown(ref)) this.#record(`ref ${this.place.commonDir} ${ref}`, exists ? 'yes' : 'no');
  }

  /** The names under a prefix such as `refs/heads/`, without it. */
  refsUnder(prefix: string): string[] {
    if (this.isOpaque) return [UNKNOWN];
    const recorded = this.#recorded(`ref ${this.place.commonDir} ${prefix}`);
    const names = new Set(this.disk.refsUnder(this.place, prefix));
    for (const [name, exists] of recorded) names[exists === 'no' ? 'delete' : 'add'](name);
    return [...names];
  }

  /** The branches that it and its remotes had before the line began. */
  get storedBranches(): string[] {
    const local = this.disk.refsUnder(this.place, 'refs/heads/');
    const remote = this.disk.refsUnder(this.place, 'refs/remotes/');
    return [...local, ...remote.map((name) => name.slice(name.indexOf('/') + 1))];
  }

  get remotes(): string[] {
    const named = this.#settings().flatMap(([key]) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
    return [...new Set([...named, 'origin'])];
  }

  /** A remote that is known to have this branch. */
  remoteWith(branch: string): string | undefined {
    return this.remotes.find((remote) => this.hasRef(`refs/remotes/${remote}/${branch}`));
  }

  /** Splits `origin/main` into the remote and its branch. */
  remoteBranch(revision: string): [remote: string, branch: string] | undefined {
    const name = revision.replace(/^(refs\/)?remotes\//, '');
    const remote = this.remotes.find((one) => name.startsWith(`${one}/`));
    return remote ? [remote, name.slice(remote.length + 1)] : undefined;
  }

  /** Whether a revision such as `v1.0`, `origin/main~2` or an ID names a commit. */
  resolves(revision: string): Truth {
    const [name = ''] = revision.split(/[~^]|@\{/);
    if (/^(@|-|[A-Z_]*HEAD|[\da-f]{7,64}|)$/.test(name)) return true;
    const folders = name.startsWith('refs/')
      ? ['']
      : ['refs/', 'refs/heads/', 'refs/tags/', 'refs/remotes/'];
    const found = folders.map((folder) => this.hasRef(folder + name));
    if (found.includes(true)) return true;
    const mayBeNew = this.state.ranUnfollowed || this.isMarked('fetched');
    return found.includes(undefined) || mayBeNew ? undefined : false;
  }

  /** Every value of a setting, lowest first. */
  values(key: string): string[] {
    const wanted = normalKey(key);
    return this.#settings().flatMap(([name, value]) => (name === wanted && value ? value : []));
  }

  setting(key: string): string | undefined {
    return lastValue(this.#settings(), key) || undefined;
  }

  /** What git's files say, whatever the line has set. */
  storedSetting(key: string): string | undefined {
    return lastValue(this.disk.settings(this.place), key);
  }

  /** What `-c` or the environment sets for this one command. */
  override(key: string): string | undefined {
    return lastValue(this.#overrides, key);
  }

  /** An empty value unsets it. */
  configure(key: string, value: string, scope = this.place.commonDir): void {
    this.#record(`setting ${scope} ${normalKey(key)}`, value);
  }

  setUpstream(branch: string, [remote, name]: [string, string]): void {
    this.configure(`branch.${branch}.remote`, remote);
    this.configure(`branch.${branch}.merge`, `refs/heads/${name}`);
  }

  #settings(): Setting[] {
    const recorded = ['global', this.place.commonDir].flatMap((scope) =>
      this.#recorded(`setting ${scope} `),
    );
    return [...this.disk.settings(this.place), ...recorded, ...this.#overrides];
  }

  #headOf(place: Repository): string {
    const recorded = this.state.facts.get(`head ${place.gitDir}`);
    return recorded ?? (isKnown(place.gitDir) ? this.disk.head(place) : UNKNOWN);
  }

  #recorded(prefix: string): [name: string, value: string][] {
    const entries = [...this.state.facts].filter(([key]) => key.startsWith(prefix));
    return entries.map(([key, value]) => [key.slice(prefix.length), value]);
  }

  #record(key: string, value: string): void {
    this.state = withFact(this.state, key, value);
  }
}
