import { join } from 'node:path';
import { type Difference, differences, isWhole } from '../../git/snapshots/trees.ts';
import { relativePath } from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';
import {
  type Change,
  isCodePart,
  isTestPart,
  smallTextAt,
  splitChange,
} from '../../proof/change.ts';
import type { ProjectCopy } from '../../proof/copy.ts';
import { heapsAmong } from '../../proof/heaps.ts';
import type { ProofOptions, SeenRun } from '../../proof/question.ts';
import { covering, rolesFor } from '../../proof/roles/roles.ts';
import { optionsOnBase } from '../../proof/settings.ts';
import type { Baseline, Inputs } from './baseline.ts';
import { inferBaseline, oldTree, recordedTree, type Subject } from './old-state.ts';
import { type Owner, ownership } from './ownership.ts';
import { evidenceOf } from './read.ts';
import type { Proof } from './schema.ts';
import { changeBetween, surveyOf } from './without-git.ts';

/** What one task changed, told apart from all else that happened in the checkout. */
export interface TaskChange {
  change: Change;
  /** False for a file that changed with the task, outside its `files`. */
  isListed(path: string): boolean;
  /** By path from the top of the repository. None without git. */
  files: (Difference & { listed: boolean })[];
  /** The check that the task began with, if that was another. */
  oldCheck?: string;
  baseline: Baseline;
  /** The run at the start, where that was the project as it would be without the task. */
  runOnBase?: SeenRun;
  inputs(): Inputs;
  /** With the configuration that the task began under. */
  options: ProofOptions;
  /** How it was graded before, when it is graded again. */
  earlier?: Proof;
  /** A later task changed the same code, so undoing this task undoes that one too. */
  isBuiltUpon?: boolean;
  /** It shares a commit with an earlier task, so the versions between the two are not to be had. */
  holdsOthers?: boolean;
}

const digestOf = (files: { path: string; after: string | null }[]): string =>
  fingerprint(JSON.stringify(files.map(({ path, after }) => [path, after])));

const checksOf = (...checks: (string | undefined)[]): string[] =>
  checks.filter((check) => check !== undefined);

export const rolesNow = ({ work, task }: Subject, options: ProofOptions, oldCheck?: string) =>
  rolesFor(checksOf(task.check, oldCheck), task.files, options.settings, (path) =>
    smallTextAt(work.root, path),
  );

function oldCheckOf({ task, earlier }: Subject, baseline: Baseline): string | undefined {
  const oldCheck = earlier ? earlier.oldCheck : baseline.check;
  return oldCheck === task.check ? undefined : oldCheck;
}

function withoutGit(subject: Subject, options: ProofOptions): TaskChange {
  const { work, list, task, earlier } = subject;
  const roles = rolesNow(subject, options, subject.baseline?.check);
  const survey = surveyOf(work.root, roles);
  const at = new Date().toISOString();
  const baseline = subject.baseline ?? { version: 1, at, started: false, survey, failures: [] };
  const ownerOf = ownership(work, list, task);
  const isListed = (path: string) => ownerOf(path) === 'listed';
  const isOwn = (path: string) => isListed(path) || ownerOf(path) === 'outside';
  const change = changeBetween([baseline.survey ?? survey, survey], roles, isOwn);
  const inputs = () => ({
    check: task.check ?? '',
    judge: digestOf(change.parts.filter(isTestPart)),
    environment: '',
  });
  const [oldCheck, runOnBase] = [oldCheckOf(subject, baseline), baseline.first];
  return { change, isListed, files: [], oldCheck, baseline, runOnBase, inputs, options, earlier };
}

/** Paths, from the top of the repository, that other done tasks changed after or before this one. */
function changedByOthers({ work, list, earlier }: Subject, when: 'later' | 'sooner'): Set<string> {
  if (!earlier) return new Set();
  const proofs = list.tasks.flatMap(
    (other) => (other.done && evidenceOf(work, other)?.proof) || [],
  );
  const others = proofs.filter(({ at }) => (when === 'later' ? at > earlier.at : at < earlier.at));
  return new Set(others.flatMap(({ change, outside }) => Object.keys({ ...change, ...outside })));
}

/** A task that is done keeps the files that it was recorded with. */
function ownerIn({ work, list, task, earlier }: Subject) {
  const byPlan = ownership(work, list, task);
  return (path: string, inRepository: string): Owner => {
    if (!earlier) return byPlan(path);
    if (Object.hasOwn(earlier.change, inRepository)) return 'listed';
    if (Object.hasOwn(earlier.outside ?? {}, inRepository)) return 'outside';
    // Whatever else has changed since it was done is no longer put down to it.
    return byPlan(path) === 'listed' && task.files.length > 0 ? 'listed' : 'paperwork';
  };
}

function beginningOf(subject: Subject, copy: ProjectCopy): { baseline: Baseline; base: string } {
  const { work, list, task, earlier, floor } = subject;
  const storedTree = subject.baseline?.tree;
  const isStored = storedTree && isWhole(copy.store, storedTree, copy.tree);
  const stored = isStored ? subject.baseline : undefined;
  const knownCheck = subject.baseline && { check: subject.baseline.check };
  const baseline = stored ?? { ...inferBaseline(copy.store, work, task, floor), ...knownCheck };
  const start = earlier && !stored ? copy.tree : oldTree(copy, work, list, task, baseline);
  return { baseline, base: earlier ? recordedTree(copy, subject, earlier, start) : start };
}

export async function changeOfTask(
  subject: Subject,
  given: ProofOptions,
  copy: ProjectCopy | undefined,
): Promise<TaskChange> {
  if (!copy) return withoutGit(subject, given);
  const { work, task, earlier } = subject;
  const { store } = copy;
  const { baseline, base } = beginningOf(subject, copy);
  const all = differences(store, base, copy.tree);
  const options = await optionsOnBase(given, store, all);

  const ownerOf = ownerIn(subject);
  const heaps = heapsAmong(store, base, all);
  const isNamed = covering(task.files);
  const located = all.map((each) => {
    const shown = relativePath(work.root, join(store.root, each.path));
    const isStray = heaps.has(each.path) && !isNamed(shown);
    return { ...each, shown, owner: isStray ? 'nobody' : ownerOf(shown, each.path) };
  });
  const own = located.filter(({ owner }) => owner === 'listed' || owner === 'outside');
  const listed = new Set(own.filter(({ owner }) => owner === 'listed').map(({ shown }) => shown));
  const whole = splitChange({
    store,
    root: work.root,
    differences: own,
    checks: checksOf(task.check, baseline.check),
    subjects: task.files,
    settings: options.settings,
  });

  const later = changedByOthers(subject, 'later');
  const sooner = changedByOthers(subject, 'sooner');
  const shared = new Set(own.filter(({ path }) => later.has(path)).map(({ shown }) => shown));
  // The later task answered for those tests when it was graded.
  const parts = whole.parts.filter((part) => isCodePart(part) || !shared.has(part.path));
  return {
    change: { ...whole, parts },
    isListed: (path) => listed.has(path),
    files: own.map(({ shown, owner, ...file }) => ({ ...file, listed: owner === 'listed' })),
    oldCheck: oldCheckOf(subject, baseline),
    baseline,
    runOnBase: base === baseline.tree && shared.size === 0 ? baseline.first : undefined,
    inputs: () => ({
      check: task.check ?? '',
      judge: digestOf(parts.filter(isTestPart)),
      environment: copy.environment(),
    }),
    options,
    earlier,
    holdsOthers: own.some(
      ({ path, before }) => sooner.has(path) && before !== earlier?.change[path]?.[0],
    ),
    isBuiltUpon: parts.some((part) => isCodePart(part) && shared.has(part.path)),
  };
}
