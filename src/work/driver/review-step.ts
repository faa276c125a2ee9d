import { openStore, tryGit } from '../../git/snapshots/store.ts';
import { emptyTree, treeWith, type Version } from '../../git/snapshots/trees.ts';
import { tasksOf } from '../catalog/contents.ts';
import { isOwed } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import type { Proof } from '../evidence/schema.ts';
import { traceOf } from '../trace/trace.ts';
import type { Agenda } from './agenda.ts';
import { type Drive, type Step, stepOf } from './drive.ts';

/** Below this many changed lines a person reads the diff faster than an agent starts. */
const WORTH_A_REVIEW = 50;

function changedLines({ work, host }: Drive, proofs: Proof[]): number {
  const store = openStore(work.root, host.env);
  if (!store) return 0;
  const treeOf = ({ change }: Proof, side: 0 | 1) => {
    const versions = Object.entries(change).map(([path, pair]): [string, Version] => [
      path,
      pair[side],
    ]);
    return treeWith(store, emptyTree(store), new Map(versions));
  };
  const diffOf = (proof: Proof) =>
    tryGit(store, ['diff-tree', '-r', '--numstat', treeOf(proof, 0), treeOf(proof, 1)]).stdout;
  const counts = proofs.flatMap((proof) => [...diffOf(proof).matchAll(/^(\d+)\t(\d+)/gm)]);
  return counts.reduce((sum, [, added, removed]) => sum + Number(added) + Number(removed), 0);
}

function deservesReview(drive: Drive, { scope }: Agenda): boolean {
  const { work, run } = drive;
  const hasCriteria = traceOf(work, tasksOf(work)).items.some(({ kind }) => kind === 'acceptance');
  const proofs = scope.tasks.flatMap((task) => evidenceOf(work, task)?.proof ?? []);
  const hasChangedTests = proofs.some(({ testChange, followed }) => testChange || followed);
  const findings = proofs.flatMap((proof) => proof.findings ?? []);
  const needsJudgement = run.excuses?.length || findings.some(({ kind }) => kind === 'fitted');
  if (needsJudgement) return true;
  const ofThisRun = proofs.filter(({ at }) => at >= run.began);
  return hasCriteria || hasChangedTests || changedLines(drive, ofThisRun) >= WORTH_A_REVIEW;
}

/** Once for a piece of work, when all of it is done. A conversation that took over is asked again. */
export function reviewStep(drive: Drive, agenda: Agenda): Step | undefined {
  const { work, run, host, config } = drive;
  const wasCutOff =
    run.step === 'review' && run.reviewedIn !== (host.env.CLAUDE_CODE_SESSION_ID ?? '');
  const isDue = run.hasResults && (run.reviewedIn === undefined || wasCutOff);
  const isComplete = !tasksOf(work).tasks.some(isOwed);
  if (!isDue || !isComplete || !deservesReview(drive, agenda)) return undefined;
  const model = config.workflow.agents.reviewerModel;
  return stepOf(
    'review',
    `Every task is done. Start one \`workflow:reviewer\` agent${model && ` (model: ${model})`} with the prompt "Review the work ${work.name}".`,
    "Check each finding against the code. Add those that hold: `workflow task add '<what to fix>' --check '<command>' --files '<code>,<test>'`.",
    'Then run `workflow next`.',
  );
}
