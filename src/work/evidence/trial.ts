import { join } from 'node:path';
import { blobOf, differences, present, treeWith, type Version } from '../../git/snapshots/trees.ts';
import { relativePath } from '../../io/files.ts';
import { judgeOf } from '../../proof/judge/judge.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import type { Baseline, Inputs, Run } from './baseline.ts';
import {
  type Change,
  changeOf,
  digestOf,
  isJudge,
  isWork,
  type Owner,
  ownership,
  type Part,
  smallTextAt,
} from './change.ts';
import type { Lab, ProofOptions } from './lab.ts';
import { inferBaseline, oldTree } from './old-state.ts';
import { evidenceOf } from './read.ts';
import type { Proof } from './schema.ts';
import { changeBetween, surveyOf } from './without-git.ts';

/** All that grading needs: what changed, what was seen, and a way to try other states. */
export interface Trial {
  check: string;
  /** The check that the task began with, if that was another. */
  oldCheck?: string;
  change: Change;
  baseline: Baseline;
  /** The run at the start, where that was the project as it would be without the task. */
  before?: Run;
  inputs(): Inputs;
  /** Runs in the copy, with these parts of the change undone. Missing without git. */
  without?(parts: Part[], command?: string): Promise<CheckResult>;
  /** How it was graded before, when it is graded again. */
  earlier?: Proof;
  /** A later task changed the same code, so undoing this task undoes that one too. */
  isBuiltUpon?: boolean;
}

export interface Subject {
  work: Work;
  list: TaskList;
  task: Task;
  baseline?: Baseline;
  earlier?: Proof;
  /** The commit that the task cannot be older than. */
  floor?: string;
  /** Whether a recorded old version can be believed. By default, if this clone has it. */
  believes?(path: string, version: Version): boolean;
}

const checksOf = (...checks: (string | undefined)[]): string[] =>
  checks.filter((check) => check !== undefined);

export const judgeNow = ({ work, task }: Subject, options: ProofOptions, oldCheck?: string) =>
  judgeOf(checksOf(task.check, oldCheck), task.files, options.settings, (path) =>
    smallTextAt(work.root, path),
  );

function trialOf(subject: Subject, change: Change, baseline: Baseline, lab?: Lab, old = ''): Trial {
  const { task, earlier } = subject;
  const check = task.check ?? '';
  const oldCheck = earlier ? earlier.oldCheck : baseline.check;
  return {
    check,
    oldCheck: oldCheck === check ? undefined : oldCheck,
    change,
    baseline,
    before: baseline.first,
    earlier,
    inputs: () => ({
      check,
      judge: digestOf(change.parts.filter(isJudge)),
      surroundings: `${old} ${change.surroundings}`,
      environment: lab?.environment() ?? '',
    }),
    without: lab && ((parts, command = check) => lab.run(command, change.undoing(parts))),
  };
}

function withoutGit(subject: Subject, options: ProofOptions): Trial {
  const { work, list, task } = subject;
  const judge = judgeNow(subject, options, subject.baseline?.check);
  const now = surveyOf(work.root, judge);
  const at = new Date().toISOString();
  const baseline = subject.baseline ?? {
    version: 1,
    at,
    started: false,
    survey: now,
    failures: [],
  };
  const ownerOf = ownership(work, list, task);
  return trialOf(subject, changeBetween([baseline.survey ?? now, now], judge, ownerOf), baseline);
}

/** Paths, from the top of the repository, that tasks done after this one changed. */
function changedLater({ work, list }: Subject, earlier: Proof): Set<string> {
  const proofs = list.tasks.flatMap(
    (other) => (other.done && evidenceOf(work, other)?.proof) || [],
  );
  const later = proofs.filter(({ at }) => at > earlier.at);
  return new Set(later.flatMap(({ change, outside }) => Object.keys({ ...change, ...outside })));
}

/** The old tree of a task that is done: its record says how its files were, where that holds up. */
function recordedTree(lab: Lab, subject: Subject, earlier: Proof, rest: string): string {
  const { store } = lab;
  const recorded = Object.entries({ ...earlier.outside, ...earlier.change });
  const blobs = recorded.flatMap(([, [before]]) => (before ? blobOf(before) : []));
  const known = present(store, blobs);
  const holds = (path: string, version: Version) =>
    subject.believes?.(path, version) ?? (version === null || known.has(blobOf(version)));
  const versions = new Map(recorded.map(([path, [before]]) => [path, before]));
  const doubted = [...versions].filter(([path, version]) => !holds(path, version));
  if (doubted.length > 0) {
    const { tree = lab.tree } = inferBaseline(store, subject.work, subject.task, subject.floor);
    const inferred = new Map(
      differences(store, tree, lab.tree).map((each) => [each.path, each.before]),
    );
    for (const [path] of doubted) {
      if (inferred.has(path)) versions.set(path, inferred.get(path) ?? null);
      else versions.delete(path);
    }
  }
  return treeWith(store, rest, versions);
}

export function openTrial(subject: Subject, options: ProofOptions, lab: Lab | undefined): Trial {
  if (!lab) return withoutGit(subject, options);
  const { work, list, task, earlier } = subject;
  const { store } = lab;
  const storedTree = subject.baseline?.tree;
  const stored = storedTree && present(store, [storedTree]).size > 0 ? subject.baseline : undefined;
  const knownCheck = subject.baseline && { check: subject.baseline.check };
  const baseline = stored ?? { ...inferBaseline(store, work, task, subject.floor), ...knownCheck };
  const start = earlier && !stored ? lab.tree : oldTree(lab, work, list, task, baseline);
  const old = earlier ? recordedTree(lab, subject, earlier, start) : start;

  const inRepository = (path: string) => relativePath(store.root, join(work.root, path));
  const byPlan = ownership(work, list, task);
  function ownerOf(path: string): Owner {
    if (!earlier) return byPlan(path);
    if (Object.hasOwn(earlier.change, inRepository(path))) return 'listed';
    if (Object.hasOwn(earlier.outside ?? {}, inRepository(path))) return 'outside';
    // Whatever else has changed since it was done is no longer put down to it.
    return byPlan(path) === 'listed' && task.files.length > 0 ? 'listed' : 'paperwork';
  }
  const change = changeOf({
    store,
    root: work.root,
    differences: differences(store, old, lab.tree),
    ownerOf,
    checks: checksOf(task.check, baseline.check),
    files: task.files,
    settings: options.settings,
  });

  const trial = trialOf(subject, change, baseline, lab, old);
  if (!earlier) return old === baseline.tree ? trial : { ...trial, before: undefined };
  const later = changedLater(subject, earlier);
  const shared = change.parts.filter(({ path }) => later.has(inRepository(path)));
  // The later task answered for those tests when it was graded.
  const parts = change.parts.filter((part) => isWork(part) || !shared.includes(part));
  return { ...trial, change: { ...change, parts }, isBuiltUpon: shared.some(isWork) };
}
