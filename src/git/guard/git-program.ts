import { enteringUnknownFolder, pathFrom } from '../shell/folders.ts';
import { environmentValue, type Program, type Shell } from '../shell/shell.ts';
import { afterChild, ended, isKnown, type State, UNKNOWN, withExport } from '../shell/state.ts';
import { runChildShell, runOpaque } from '../shell/wrappers.ts';
import type { Call, Effect, Subcommand } from './call.ts';
import { committing } from './commits.ts';
import type { Disk } from './disk.ts';
import { type Invocation, readInvocation } from './invocation.ts';
import { locate, locateGitDir } from './locate.ts';
import { push } from './push.ts';
import { queries } from './queries.ts';
import { writingRefs } from './refs.ts';
import { Repo } from './repo.ts';
import { settingUp } from './setup.ts';
import { switching } from './switching.ts';

export type Report = (effect: Effect, command: string[], state: State) => void;

const subcommands = new Map<string, Subcommand>(
  Object.entries({ ...committing, ...switching, ...writingRefs, ...settingUp, ...queries, push }),
);

/** Built in, so never aliases, and of no consequence: they are passed without reading anything. */
const HARMLESS =
  /^(diff|log|show|blame|grep|ls-files|ls-remote|describe|rev-list|merge-base|reflog|help)$/;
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

/** The model of the `git` program. */
export const gitProgram =
  (disk: Disk, report: Report): Program =>
  (words, state, shell) => {
    const invocation = readInvocation(words, state.cwd, (name) =>
      environmentValue(state, shell.env, name),
    );
    const { name, args, cwd, gitDir, settings } = invocation;
    // Taken to succeed, or the everyday `git add . && git switch x; git commit` would be in doubt.
    if (name === 'add' || name === 'status') return [ended(state, 'ok', UNKNOWN)];
    if (!name || HARMLESS.test(name) || args[0] === '--help')
      return [ended(state, 'unknown', UNKNOWN)];

    const found = gitDir ? locateGitDir(state, gitDir, disk) : locate(state, cwd, disk);
    const absent = pathFrom(cwd, '.git');
    const subcommand = subcommands.get(name);
    const moved = !isKnown(gitDir ?? '') || (!isKnown(cwd) && invocation.leading.includes('-C'));
    const before = { ...(moved ? enteringUnknownFolder(state) : state) };
    before.touchedFiles ||= CHANGES_FILES.test(name);
    const repo = new Repo(
      found ?? { root: cwd, gitDir: absent, commonDir: absent },
      before,
      disk,
      settings,
    );
    const command = ['git', ...words];
    const call: Call = {
      args,
      cwd,
      repo,
      shell,
      report(effect) {
        shell.spend(1);
        report(effect, command, state);
      },
    };
    if (subcommand) return found || name in settingUp ? subcommand(call) : [ended(state, 'failed')];

    const alias = isKnown(name) ? repo.setting(`alias.${name}`) : UNKNOWN;
    if (alias && isKnown(alias)) return runAlias(alias, invocation, repo, shell);
    if (alias) call.report({ does: 'pushes to', branch: UNKNOWN });
    return runOpaque(state);
  };
