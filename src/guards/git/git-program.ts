import type { Repository } from '../../git/repository.ts';
import { foldersUpFrom, isFolder, realPath } from '../../io/files.ts';
import { enteringUnknownFolder, pathFrom } from '../shell/folders.ts';
import { environmentValue, type Program, type Shell } from '../shell/shell.ts';
import { afterChild, ended, isKnown, type State, UNKNOWN, withExport } from '../shell/state.ts';
import { runChildShell, runOpaque } from '../shell/wrappers.ts';
import type { Call, Effect, Subcommand } from './call.ts';
import { committing } from './commits.ts';
import { discardsOf, STAGES } from './discards.ts';
import type { Disk } from './disk.ts';
import { type Invocation, readInvocation } from './invocation.ts';
import { locate, locateGitDir } from './locate.ts';
import { push } from './push.ts';
import { queries } from './queries.ts';
import { writingRefs } from './refs.ts';
import { Repo } from './repo.ts';
import { settingUp } from './setup.ts';
import { hooksSkipped } from './skipped-hooks.ts';
import { switching } from './switching.ts';
import type { Threat } from './threats.ts';

/** Who is told what the line does. */
export interface Listener {
  effect(effect: Effect, command: string[], state: State): void;
  threat(threat: Threat): void;
}

const subcommands = new Map<string, Subcommand>(
  Object.entries({ ...committing, ...switching, ...writingRefs, ...settingUp, ...queries, push }),
);

/** Built in, so never aliases, and of no consequence: they are passed without reading anything. */
const HARMLESS =
  /^(diff|log|show|blame|grep|ls-files|ls-remote|describe|rev-list|merge-base|help)$/;
const CHANGES_FILES =
  /^(checkout|switch|merge|pull|rebase|reset|stash|cherry-pick|revert|am|subtree)$/;

/** Git splits an alias at blanks, honouring quotes, and expands nothing. */
const aliasWords = (alias: string): string[] =>
  (alias.match(/(?:"[^"]*"|'[^']*'|\\.|[^\s"'\\])+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'|\\(.)/g, '$1$2$3'),
  );

function runAlias(
  alias: string,
  { leading, args, gitDir }: Invocation,
  repo: Repo,
  shell: Shell,
): State[] {
  const { state, place } = repo;
  if (!alias.startsWith('!'))
    return shell.runArguments(['git', ...leading, ...aliasWords(alias), ...args], state);
  const child = { ...(gitDir ? withExport(state, 'GIT_DIR', gitDir) : state), cwd: place.root };
  const script = alias.slice(1) + (args.length ? ' "$@"' : '');
  return runChildShell(script, ['sh', ...args], child, shell).map((end) => afterChild(state, end));
}

/** The folder whose files a command acts on; unknown when they are not the repository's own. */
function folderActedOn({ cwd, gitDir, workTree }: Invocation, found: Repository): string {
  const { root } = found;
  if (gitDir || workTree) {
    const top = workTree ?? cwd;
    return isKnown(top + root) && realPath(top) === realPath(root) ? root : UNKNOWN;
  }
  // A folder that the line will make stands for the one around it, unless it is a new repository.
  const isNewRepository = isKnown(found.gitDir) && !isFolder(found.gitDir);
  if (!isKnown(cwd) || isNewRepository) return cwd;
  return [...foldersUpFrom(cwd)].find(isFolder) ?? cwd;
}

/** The repository as the command finds it; one with nothing in it, if there is none. */
function repoFor(invocation: Invocation, found: Repository | undefined, state: State, disk: Disk) {
  const { name, cwd, gitDir = '', leading, settings } = invocation;
  const goesAnywhere = !isKnown(gitDir) || (!isKnown(cwd) && leading.includes('-C'));
  const entered = goesAnywhere ? enteringUnknownFolder(state) : state;
  const touchedFiles = entered.touchedFiles || CHANGES_FILES.test(name);

  const absent = pathFrom(cwd, '.git');
  const place = found ?? { root: cwd, gitDir: absent, commonDir: absent };
  return new Repo(place, { ...entered, touchedFiles }, disk, settings);
}

/** The model of the `git` program. */
export const gitProgram =
  (disk: Disk, listener: Listener): Program =>
  (words, state, shell) => {
    const variable = (name: string) => environmentValue(state, shell.env, name);
    const invocation = readInvocation(words, state.cwd, variable);
    const { name, args, cwd, gitDir } = invocation;
    const command = ['git', ...words];

    if (name === 'add') listener.threat({ discard: STAGES, command, cwd });
    // Taken to succeed, or the everyday `git add . && git switch x; git commit` would be in doubt.
    if (name === 'add' || name === 'status') return [ended(state, 'ok', UNKNOWN)];
    if (!name || HARMLESS.test(name) || args[0] === '--help')
      return [ended(state, 'unknown', UNKNOWN)];

    const found = gitDir ? locateGitDir(state, gitDir, disk) : locate(state, cwd, disk);
    const repo = repoFor(invocation, found, state, disk);
    const call: Call = {
      args,
      cwd,
      repo,
      shell,
      report(effect) {
        shell.spend(1);
        listener.effect({ ...effect, existingNames: () => repo.storedBranches }, command, state);
      },
    };

    if (found) {
      for (const discard of discardsOf(name, call))
        listener.threat({ discard, command, cwd: folderActedOn(invocation, found) });
      const hooks = hooksSkipped(name, call).join(', ');
      if (hooks) call.report({ does: 'skips hooks', branch: repo.head, hint: hooks });
    }

    const subcommand = subcommands.get(name);
    if (subcommand) return found || name in settingUp ? subcommand(call) : [ended(state, 'failed')];
    if (name === 'reflog') return [ended(state, 'unknown', UNKNOWN)];

    const alias = isKnown(name) ? repo.setting(`alias.${name}`) : UNKNOWN;
    if (alias && isKnown(alias)) return runAlias(alias, invocation, repo, shell);
    if (alias) call.report({ does: 'pushes to', branch: UNKNOWN });
    return runOpaque(state);
  };
