import { join } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { differences, readDifferences, treeOfCommit } from '../../git/snapshots/trees.ts';
import { Refusal } from '../../io/errors.ts';
import { isInside } from '../../io/files.ts';
import { tasksAt, tasksOf } from '../catalog/contents.ts';
import { allWork, archivedWork, type Work } from '../catalog/layouts.ts';
import { rootsBelow } from '../catalog/roots.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import type { Run } from './baseline.ts';
import { changeOf, isPaperwork } from './change.ts';
import { inLab, type Lab } from './lab.ts';
import { evidenceOf } from './read.ts';
import type { Subject, Trial } from './trial.ts';
import { type Verification, type VerifyOptions, verify } from './verify.ts';
import { weakeningIn } from './weakening.ts';

/** The commit at which this branch left `base`. */
export function branchPoint(root: string, base: string, head = 'HEAD'): string {
  const named = ['', 'origin/'].map((prefix) =>
    askGit(root, 'rev-parse', '-q', '--verify', '--end-of-options', `${prefix}${base}^{commit}`),
  );
  const commit = named.find(Boolean);
  if (!commit) throw new Refusal(`There is no commit ${base} in this clone. Fetch it first.`);
  const point = askGit(root, 'merge-base', commit, head);
  if (point) return point;
  throw new Refusal(`${base} and HEAD share no history here. Run \`git fetch --unshallow\` first.`);
}

/** Work, archived or not, whose tasks or evidence the branch changed. */
export function workOnBranch(root: string, point: string): Work[] {
  const names =
    askGit(root, 'diff', '--name-only', '--relative', '--no-renames', '-z', point) ?? '';
  const changed = names.split('\0').map((path) => join(root, path));
  const roots = [root, ...rootsBelow(root)];
  const isTouched = ({ tasksFile, folder }: Work) =>
    changed.some((file) => file === tasksFile || isInside(join(folder, 'evidence'), file));
  return [...roots.flatMap(allWork), ...roots.flatMap(archivedWork)].filter(isTouched);
}

/** A record is believed only about versions that the branch's history has too. */
function historyOf(root: string, point: string): NonNullable<Subject['believes']> {
  const format = ['--format=', '--raw', '-z', '--no-abbrev', '--no-renames'];
  const log = readDifferences(askGit(root, 'log', ...format, `${point}..HEAD`) ?? '');
  const versions = new Set(log.map(({ path, before }) => `${before} ${path}`));
  return (path, version) => versions.has(`${version} ${path}`);
}

/** The whole branch as one task, which also finds what was weakened outside any task. */
function branchTrial(
  lab: Lab,
  work: Work,
  point: string,
  check: string,
  options: VerifyOptions,
): Trial {
  const change = changeOf({
    store: lab.store,
    root: work.root,
    differences: differences(lab.store, treeOfCommit(lab.store, point) ?? lab.tree, lab.tree),
    ownerOf: (path) => (isPaperwork(work, path) ? 'paperwork' : 'listed'),
    checks: [check],
    files: [],
    settings: options.settings,
  });
  return {
    check,
    change,
    baseline: { version: 1, at: '', started: false, failures: [] },
    inputs: () => ({ check, judge: '', surroundings: '', environment: '' }),
    without: (parts) => lab.run(check, change.undoing(parts)),
  };
}

function excusedIn(work: Work, { tasks }: TaskList): string[] {
  const proofs = tasks.map((task) => evidenceOf(work, task)?.proof);
  return proofs.flatMap((proof) => (proof?.testChange && proof.weakened) || []);
}

/** Works every standing out from the branch's history alone, and records nothing. */
export async function verifyBranch(
  work: Work,
  point: string,
  options: VerifyOptions,
): Promise<Verification & { weakened: string[] }> {
  const list = tasksOf(work);
  const merged = tasksAt(work, point).tasks.filter(({ done }) => done);
  const believes = historyOf(work.root, point);
  // A task that was done before the branch only has to pass still.
  const origin = (task: Task) =>
    merged.some(({ key }) => key === task.key) ? undefined : { floor: point, believes };
  const verification = await verify(work, list, { ...options, origin });

  const passed: [string, Run][] = verification.results.flatMap((run) =>
    run.passed ? [[run.command, run]] : [],
  );
  const excused = excusedIn(work, list);
  const weakened = await inLab(work.root, options, async (lab) => {
    const found = new Set<string>();
    for (const [check, run] of passed) {
      const weakening =
        lab && (await weakeningIn(branchTrial(lab, work, point, check, options), run));
      for (const name of weakening?.weakened ?? []) found.add(name);
    }
    return [...found].filter((name) => !excused.includes(name));
  });
  return { ...verification, weakened };
}
