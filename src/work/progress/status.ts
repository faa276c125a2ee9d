import type { Watch } from '../../io/cache.ts';
import { readDecoded } from '../../io/files.ts';
import type { Finding } from '../../proof/finding.ts';
import { shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { activeOrNothing, isArchived, lastChanged } from '../catalog/select.ts';
import { isOwed, readyTasks, type Task, type TaskList } from '../documents/task-list.ts';
import { isWriting } from '../documents/writing.ts';
import { runFile, storedRun } from '../driver/run.ts';
import { type Hashes, hasher } from '../evidence/hashes.ts';
import { readEvidence } from '../evidence/read.ts';
import type { Evidence } from '../evidence/schema.ts';
import { hasUnknownSchema } from '../openspec/setup.ts';
import { type Caveats, caveatsOf, findingsToRead } from './caveats.ts';

export const WORK_STATES = [
  'draft',
  'planned',
  'in-progress',
  'blocked',
  'complete',
  'archived',
] as const;

type TaskState =
  'open' | 'started' | 'failing' | 'blocked' | 'proven' | 'checked' | 'stale' | 'unproven' | 'docs';

export interface TaskStatus {
  id: string;
  kind: Task['kind'];
  text: string;
  phase: string | null;
  done: boolean;
  state: TaskState;
  check: string | null;
  optional?: boolean;
  /** A command from the plan that might serve as its check. */
  offeredCheck?: string;
  files: string[];
  /** What blocks it, or why it is not proven. */
  reason?: string;
  /** HEAD when its check last ran. */
  commit?: string;
  lastRun?: { passed: boolean; exitCode: number | null; at: string };
  /** The reason given for changing a test that was wrong. */
  testChange?: string;
  excusedTests?: string[];
  /** Tests that were changed to expect new behaviour. */
  followed?: string[];
  /** Tests that a gate let fail, because they failed before the work too. */
  alreadyFailing?: string[];
  findings?: Finding[];
}

export interface Status {
  name: string;
  layout: Work['layout'];
  path: string;
  status: (typeof WORK_STATES)[number];
  active: boolean;
  updated: string;
  /** `proven`, `checked`, `stale` and `docs` never overlap; the rest of `done` is unproven. */
  tasks: {
    total: number;
    done: number;
    proven: number;
    checked: number;
    stale: number;
    /** Done, with only documents changed, which need no check. */
    docs: number;
    blocked: number;
    /** Open, but not holding up the end. They are part of `total`. */
    optional: number;
    /** Struck out, and no part of `total`. */
    dropped: number;
  };
  gates: { total: number; done: number };
  next: { id: string; text: string; check: string | null } | null;
  phases: { number: string; title: string; total: number; done: number }[];
  caveats: Caveats;
  findings: Finding[];
  problems: string[];
}

function stateOf(
  task: Task,
  evidence: Evidence | undefined,
  hashesOf: (files: string[]) => Hashes,
): [TaskState, string?] {
  const { state, reason, run, proof } = evidence ?? {};
  if (!task.done) {
    if (state === 'blocked') return ['blocked', reason];
    if (state === 'failed') return ['failing', reason];
    return [state === 'started' ? 'started' : 'open'];
  }
  if (!task.check && (proof ? proof.onlyDocuments : isWriting(task))) return ['docs'];
  if (!task.check) return ['unproven', 'it has no check'];
  if (!run || run.command !== task.check) return ['unproven', 'its check has not been run'];
  if (!run.passed) return ['unproven', 'its check failed on the last run'];
  if (proof?.standing === 'unproven') return ['unproven', proof.why];
  const files = task.files.length > 0 ? task.files : Object.keys(run.files);
  const now = hashesOf(files);
  const changed = files.filter((file) => now[file] !== run.files[file]);
  if (changed.length > 0) return ['stale', `${changed.join(', ')} changed since its check passed`];
  if (task.kind === 'gate') return ['checked'];
  // Evidence from before there were grades keeps its standing.
  return proof?.standing === 'checked' ? ['checked', proof.why] : ['proven'];
}

function overallState(work: Work, boxes: TaskStatus[], hasNext: boolean): Status['status'] {
  if (isArchived(work)) return 'archived';
  if (boxes.length === 0) return 'draft';
  if (!boxes.some(isOwed)) return 'complete';
  if (!hasNext && boxes.some(({ state }) => state === 'blocked')) return 'blocked';
  return boxes.every(({ state }) => state === 'open') ? 'planned' : 'in-progress';
}

const tally = (boxes: { done: boolean }[]) => ({
  total: boxes.length,
  done: boxes.filter(({ done }) => done).length,
});

const LOOKED_FOR = {
  boxes: 'boxes such as "- [ ] text"',
  headings: 'headings such as "### Task 1: text"',
  section:
    'boxes under a heading Implementation Tasks, Implementation Checklist, Implementation, Tasks or Tasks / Subtasks',
  elements: '<task> elements',
};

function lookedFor({ layout }: Work): string {
  const { boxes, headings, section, elements } = LOOKED_FOR;
  if (layout === 'openspec') return boxes;
  if (layout === 'gsd') return `${elements}, and ${headings}`;
  if (layout === 'bmad') return `boxes under a heading Tasks / Subtasks, and ${headings}`;
  return layout === 'spec-file'
    ? `${section}; ${headings}; and ${elements}`
    : `${boxes}, and ${headings}`;
}

/** What to say of work in which no task was found. */
export function noTasksIn(work: Work): string {
  const path = shownPath(work);
  return `No task was found in ${path}. Looked for, outside code blocks: ${lookedFor(work)}.`;
}

/** All that `workflow new` writes. */
const TITLE_AND_GOAL = /^# [a-z\d-]+\s+(\*\*Goal:.*\s+)?$/;

function problemsOfFile(work: Work, list: TaskList): string[] {
  const source = readDecoded(work.tasksFile);
  const problems = [];
  if (source?.encoding === 'windows-1252') {
    problems.push(
      `${shownPath(work)} is not Unicode and was read as Windows-1252. If its text looks wrong, save it as UTF-8.`,
    );
  }
  const isOpenChange = work.layout === 'openspec' && !isArchived(work);
  if (isOpenChange && hasUnknownSchema(work.root, work.folder)) {
    problems.push(
      'OpenSpec could not be asked about the schema of this change, so only tasks.md was read. `workflow list` says why.',
    );
  }
  const isNewList = work.layout === 'native' && TITLE_AND_GOAL.test(source?.text ?? '');
  const isEmpty = list.tasks.length + list.dropped.length === 0;
  return source && isEmpty && !isNewList ? [...problems, noTasksIn(work)] : problems;
}

const inDocumentOrder = (a: Task, b: Task): number =>
  a.file === b.file ? a.line - b.line : (a.file ?? '').localeCompare(b.file ?? '');

/** The summary, and each task and gate in the document's order. */
export function statusOf(
  work: Work,
  watch?: Watch,
  list = tasksOf(work),
): { status: Status; boxes: TaskStatus[] } {
  const hashesOf = hasher(work, watch);
  const problems = problemsOfFile(work, list);

  const states = new Map<Task, TaskStatus>();
  for (const task of [...list.tasks, ...list.gates].sort(inDocumentOrder)) {
    const { value: evidence, problem } = readEvidence(work, task);
    if (problem) problems.push(problem);
    const [state, reason] = stateOf(task, evidence, hashesOf);
    const { id, kind, text, done, check = null, optional, offeredCheck } = task;
    const { run, proof, at = '' } = evidence ?? {};
    states.set(task, {
      id,
      kind,
      text,
      phase: task.phase?.number ?? null,
      done,
      state,
      check,
      optional,
      offeredCheck,
      files: task.files,
      reason,
      commit: run?.commit ?? undefined,
      lastRun: run && { passed: run.passed, exitCode: run.exitCode, at: run.at ?? at },
      testChange: proof?.testChange,
      excusedTests: proof?.weakened,
      followed: proof?.followed,
      alreadyFailing: run?.alreadyFailing,
      findings: done && proof?.findings?.length ? proof.findings : undefined,
    });
  }
  const boxes = [...states.values()];
  const counted = (state: TaskState) =>
    boxes.filter((box) => box.kind === 'task' && box.state === state).length;
  const next = readyTasks(list).find((task) => states.get(task)?.state !== 'blocked');

  watch?.(runFile(work));
  const { value: lastRun, problem: ofRun } = storedRun(work);
  if (ofRun) problems.push(ofRun);
  const status: Status = {
    name: work.name,
    layout: work.layout,
    path: shownPath(work),
    status: overallState(work, boxes, Boolean(next)),
    active: activeOrNothing(work.root)?.tasksFile === work.tasksFile,
    updated: new Date(lastChanged(work)).toISOString(),
    tasks: {
      ...tally(list.tasks),
      proven: counted('proven'),
      checked: counted('checked'),
      stale: counted('stale'),
      docs: counted('docs'),
      blocked: counted('blocked'),
      optional: list.tasks.filter(({ optional, done }) => optional && !done).length,
      dropped: list.dropped.length,
    },
    gates: tally(list.gates),
    next: next ? { id: next.id, text: next.text, check: next.check ?? null } : null,
    phases: list.phases
      .filter(({ tasks }) => tasks.length)
      .map(({ number, title, tasks }) => ({ number, title, ...tally(tasks) })),
    caveats: caveatsOf(boxes, lastRun),
    findings: findingsToRead(boxes, lastRun),
    problems,
  };
  return { status, boxes };
}

const holds = ({ state }: TaskStatus): boolean => state === 'proven' || state === 'checked';

/**
 * What stands between the work and "done". A ticked box that never had a check cannot do better, so
 * it does not count.
 */
export const looseEnds = (boxes: TaskStatus[]): TaskStatus[] =>
  boxes.filter((box) => (box.done ? box.check && !holds(box) : isOwed(box)));

/** Such as "2 proven, 1 checked". */
export function standingsOf({ done, proven, checked, stale, docs }: Status['tasks']): string {
  const unproven = done - proven - checked - stale - docs;
  const counts = Object.entries({ proven, checked, stale, unproven, docs });
  return counts.flatMap(([name, amount]) => (amount > 0 ? `${amount} ${name}` : [])).join(', ');
}
