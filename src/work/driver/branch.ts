import type { Config } from '../../config/schema.ts';
import { headCommit } from '../../git/history.ts';
import { isProtected } from '../../git/protected.ts';
import { askGit, currentBranch, findRepository } from '../../git/repository.ts';
import { gitText } from '../../git/run.ts';
import { isAllowedName, suggestName } from '../../guards/git/branch-names.ts';
import { Refusal } from '../../io/errors.ts';
import { assertAllowed } from '../../io/limit.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Drive } from './drive.ts';
import { commitStrategy } from './flags.ts';
import type { Run } from './run.ts';

function unusedName(root: string, wanted: string): string {
  const isTaken = (name: string) =>
    askGit(root, 'rev-parse', '-q', '--verify', `refs/heads/${name}`);
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted}-${number}`;
  return name;
}

/** The branch that a run's commits need, when they cannot go where HEAD is. */
export function branchToMake(work: Work, { flags }: Run, config: Config): string | undefined {
  const repository = commitStrategy(flags) ? findRepository(work.root) : undefined;
  if (!repository) return undefined;
  const { gitCommitGuard: guard, branchNameValidator: naming } = config.workflow.hooks;
  const branch = currentBranch(repository);
  const isFit = branch && !(guard.enabled && isProtected(branch, guard.protectedBranches));
  if (isFit || !headCommit(work.root)) return undefined;

  const wanted = flags.branch ?? `feat/${work.name}`;
  const isAllowed = !naming.enabled || isAllowedName(wanted, naming);
  const name = isAllowed ? wanted : suggestName(wanted, naming);
  if (name) return unusedName(work.root, name);
  throw new Refusal(`${wanted} does not match /${naming.pattern}/. Name the branch with --branch.`);
}

export function moveToBranch({ work, run, config, host, notes }: Drive): void {
  const name = branchToMake(work, run, config);
  if (!name) return;
  assertAllowed({ kind: 'commit', cwd: work.root });
  gitText({ cwd: work.root, env: host.env }, ['switch', '--quiet', `--create=${name}`]);
  notes.push(`Made the branch ${name}.`);
}
