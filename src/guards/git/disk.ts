import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { askGit, currentBranch, findRepository, type Repository } from '../../git/repository.ts';
import { type Env, switchValue } from '../../io/env.ts';
import { isFile, isFolder, namesIn, readText, realPath, statOf } from '../../io/files.ts';
import { runProgram } from '../../io/program.ts';
import { parseConfig, type Setting } from './config-file.ts';

/** The settings that decide what a command does. */
const MATTERS =
  /^(alias|push|remote|branch|clean|include|merge\.ff|init\.defaultbranch|core\.hookspath)/;
const MAX_INCLUDE_DEPTH = 10;

/** Reads git's files, each once, and starts git only where they do not answer. */
export class Disk {
  readonly #env: Env;
  readonly #answers = new Map<string, unknown>();

  constructor(env: Env) {
    this.#env = env;
  }

  repositoryAt(folder: string): Repository | undefined {
    return this.#once(`repository ${folder}`, () => findRepository(realPath(folder)));
  }

  /** Empty when HEAD is detached. */
  head(place: Repository): string {
    return this.#once(`head ${place.gitDir}`, () => currentBranch(place) ?? '');
  }

  /** What `-` names: a branch or a commit. */
  previous({ root, gitDir }: Repository): string | undefined {
    return this.#once(`previous ${gitDir}`, () => {
      const log = readText(join(gitDir, 'logs', 'HEAD'));
      if (log === undefined) return askGit(root, 'rev-parse', '--abbrev-ref', '@{-1}');
      return [...log.matchAll(/\tcheckout: moving from (\S+)/g)].at(-1)?.[1];
    });
  }

  /** Each worktree that shares this repository, but for a bare one itself. */
  worktrees({ root, commonDir }: Repository): Repository[] {
    return this.#once(`worktrees ${commonDir}`, () => {
      const folder = join(commonDir, 'worktrees');
      const linked = namesIn(folder).map((name) => join(folder, name));
      const hasOwnFiles = commonDir.endsWith('.git') && isFile(join(commonDir, 'index'));
      const gitDirs = hasOwnFiles ? [commonDir, ...linked] : linked;
      return gitDirs.map((gitDir) => ({ root, gitDir, commonDir }));
    });
  }

  hasRef(place: Repository, ref: string): boolean {
    return isFile(join(place.commonDir, ref)) || this.#packedRefs(place).includes(` ${ref}\n`);
  }

  /** Whether git tracks a path that is not on the disk. Only asked of a name that is no ref either. */
  isTracked(cwd: string, path: string): boolean {
    return this.#once(`tracked ${cwd} ${path}`, () => Boolean(askGit(cwd, 'ls-files', '--', path)));
  }

  /** The names under a prefix such as `refs/heads/`, without it. */
  refsUnder(place: Repository, prefix: string): string[] {
    return this.#once(`refs ${place.commonDir} ${prefix}`, () => {
      const folder = join(place.commonDir, prefix);
      const entries = isFolder(folder)
        ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
        : [];
      const loose = entries
        .filter((name) => isFile(join(folder, name)))
        .map((name) => name.replaceAll('\\', '/'));
      const packed = this.#packedRefs(place).split(` ${prefix}`).slice(1);
      return [...loose, ...packed.map((rest) => rest.slice(0, rest.indexOf('\n')))];
    });
  }

  /** Lowest first. */
  settings(place: Repository): Setting[] {
    return this.#once(`settings ${place.gitDir}`, () => {
      const own = [join(place.commonDir, 'config'), join(place.gitDir, 'config.worktree')];
      const files = [...this.#sharedFiles(), ...own];
      const settings = files.flatMap((file) => this.#settingsIn(file, 0));
      const isConditional = settings.some(([key]) => key.startsWith('includeif.'));
      return (isConditional && this.#settingsFromGit(place)) || settings;
    });
  }

  #sharedFiles(): string[] {
    const { GIT_CONFIG_NOSYSTEM, GIT_CONFIG_SYSTEM, GIT_CONFIG_GLOBAL, XDG_CONFIG_HOME } =
      this.#env;
    const system = switchValue(GIT_CONFIG_NOSYSTEM) ? [] : [GIT_CONFIG_SYSTEM ?? '/etc/gitconfig'];
    if (GIT_CONFIG_GLOBAL !== undefined) return [...system, GIT_CONFIG_GLOBAL];
    const home = this.#home();
    const configHome = XDG_CONFIG_HOME || join(home, '.config');
    return [...system, join(configHome, 'git', 'config'), join(home, '.gitconfig')];
  }

  #home(): string {
    return this.#env.HOME || this.#env.USERPROFILE || '';
  }

  /** A conditional include stays in the list only if its file has a setting that matters. */
  #settingsIn(file: string, depth: number): Setting[] {
    if (depth > MAX_INCLUDE_DEPTH || !isFile(file)) return [];
    return parseConfig(readText(file) ?? '').flatMap(([key, value]): Setting[] => {
      if (!MATTERS.test(key)) return [];
      if (!/^include(if\..*)?\.path$/.test(key)) return [[key, value]];
      const path = value.startsWith('~/')
        ? join(this.#home(), value.slice(2))
        : resolve(dirname(file), value);
      const included = this.#settingsIn(path, depth + 1);
      return key === 'include.path' || included.length === 0 ? included : [[key, value]];
    });
  }

  #settingsFromGit({ root }: Repository): Setting[] | undefined {
    const { ok, stdout } = runProgram('git', ['config', '--list', '-z'], {
      cwd: root,
      env: this.#env,
      timeoutMs: 5000,
    });
    if (!ok) return undefined;
    return stdout.split('\0').map((entry) => {
      const [key = '', ...lines] = entry.split('\n');
      return [key, lines.length ? lines.join('\n') : 'true'];
    });
  }

  /** Lines of `<id> <ref>`. Only git can read the reftable format, and a very large list. */
  #packedRefs({ root, commonDir }: Repository): string {
    return this.#once(`packed ${commonDir}`, () => {
      const file = join(commonDir, 'packed-refs');
      const needsGit = isFolder(join(commonDir, 'reftable')) || (statOf(file)?.size ?? 0) > 2 ** 22;
      return needsGit
        ? `${askGit(root, 'for-each-ref', '--format= %(refname)') ?? ''}\n`
        : (readText(file) ?? '');
    });
  }

  #once<Answer>(question: string, work: () => Answer): Answer {
    if (!this.#answers.has(question)) this.#answers.set(question, work());
    return this.#answers.get(question) as Answer;
  }
}
