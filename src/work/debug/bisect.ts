import { join } from 'node:path';
import { commitLines, headCommit, isInOwnPast } from '../../git/history.ts';
import { askGit } from '../../git/repository.ts';
import { commitNamed } from '../../git/run.ts';
import { differences, treeOfCommit, type Version } from '../../git/snapshots/trees.ts';
import { Refusal } from '../../io/errors.ts';
import { relativePath } from '../../io/files.ts';
import { assertAllowed } from '../../io/limit.ts';
import { smallTextAt } from '../../proof/change.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import type { ProofOptions } from '../../proof/question.ts';
import { rolesFor } from '../../proof/roles/roles.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import { failureText } from '../../proof/wording.ts';

type Verdict = 'good' | 'bad' | 'untestable';

export interface Hunt {
  copy: ProjectCopy;
  root: string;
  check: string;
  options: ProofOptions;
  onTried(commit: string, verdict: Verdict): void;
}

/** What `git bisect run` takes for "cannot be tested", and the shell's "no such program". */
const UNTESTABLE = [125, 126, 127];

/** The reproduction did not exist back then, so it is carried into each old commit. */
function reproductionOf(
  { copy, root, check, options }: Hunt,
  head: string,
): (path: string) => boolean {
  const roles = rolesFor([check], [], options.settings, (path) => smallTextAt(root, path));
  const changed = differences(copy.store, treeOfCommit(copy.store, head) ?? copy.tree, copy.tree);
  const uncommitted = new Map(changed.map((each) => [each.path, each]));
  return (path) => {
    const own = relativePath(root, join(copy.store.root, path));
    if (uncommitted.get(path)?.before === null) return true;
    const role = (uncommitted.has(path) || roles.mentioned.has(own)) && roles.roleOf(own);
    return role === 'test' || role === 'setup';
  };
}

/** Other tests of the same run may fail back then for lack of newer features, so names decide where they can. */
function verdictOn(run: CheckResult, today: CheckResult): Verdict {
  if (run.passed) return run.tests?.passed === 0 && today.tests ? 'untestable' : 'good';
  if (UNTESTABLE.includes(run.exitCode ?? 0) || (run.exitCode === null && !run.timedOut))
    return 'untestable';
  const symptoms = today.tests?.failedNames ?? [];
  if (symptoms.length === 0) return 'bad';
  if (run.tests?.broken.length && !today.tests?.broken.length) return 'untestable';
  if (symptoms.some((name) => run.tests?.failedNames.includes(name))) return 'bad';
  const passing = run.tests?.passedNames;
  const hasPassed = passing ? symptoms.every((name) => passing.includes(name)) : run.tests?.passed;
  return hasPassed ? 'good' : 'untestable';
}

/** Goes back by doubling steps, for someone who does not know when it last worked. */
async function someGoodCommit(root: string, test: (commit: string) => Promise<Verdict>) {
  const line = askGit(root, 'rev-list', '--first-parent', 'HEAD')?.split('\n') ?? [];
  for (let step = 1; step < 2 * line.length; step *= 2) {
    const commit = line[Math.min(step, line.length - 1)] ?? '';
    if ((await test(commit)) === 'good') return commit;
  }
  throw new Refusal(
    'The reproduction passed on none of the older commits that were tried. It may never have worked; if you know better, pass --good.',
  );
}

/**
 * The commit that brought the failure, or all that may have where some could not be tested.
 * Git chooses each commit as `git bisect` does, but through rev-list, which leaves HEAD and the refs alone.
 */
export async function bisect(hunt: Hunt, knownGood?: string): Promise<string[]> {
  const { copy, root, check } = hunt;
  const head = headCommit(root);
  const named = knownGood && commitNamed({ cwd: root, env: copy.store.env }, knownGood);
  if (!head) throw new Refusal('There is no commit yet.');
  if (knownGood && !named)
    throw new Refusal(`There is no commit ${knownGood}. Without --good, one is searched for.`);
  if (named && !isInOwnPast(root, named))
    assertAllowed({ kind: 'other', what: `run the code of another branch, ${knownGood}` });

  const isReproduction = reproductionOf(hunt, head);
  async function runAt(commit: string): Promise<CheckResult> {
    const then = differences(copy.store, copy.tree, treeOfCommit(copy.store, commit) ?? copy.tree);
    const older = then.filter(({ path }) => !isReproduction(path));
    const versions = new Map<string, Version>(older.map(({ path, after }) => [path, after]));
    return (await copy.run(check, versions)).result;
  }
  const today = await runAt(head);
  if (today.passed)
    throw new Refusal(
      'The reproduction passes on the last commit, so the cause is in the uncommitted changes.',
    );
  async function test(commit: string): Promise<Verdict> {
    const verdict = verdictOn(await runAt(commit), today);
    hunt.onTried(commitLines(root, '-1', commit)[0] ?? commit, verdict);
    return verdict;
  }
  if (named && (await test(named)) !== 'good')
    throw new Refusal(
      `The reproduction does not pass on ${knownGood} either:\n${failureText(await runAt(named))}`,
    );

  const good = [named || (await someGoodCommit(root, test))];
  const untestable = new Set<string>();
  for (let bad = head; ; ) {
    const ranked = askGit(root, 'rev-list', '--bisect-all', bad, '--not', ...good) ?? '';
    const suspects = ranked.match(/^\w+/gm) ?? [];
    const commit = suspects.find((each) => each !== bad && !untestable.has(each));
    if (!commit) return suspects;
    const verdict = await test(commit);
    if (verdict === 'bad') bad = commit;
    else if (verdict === 'good') good.push(commit);
    else untestable.add(commit);
  }
}
