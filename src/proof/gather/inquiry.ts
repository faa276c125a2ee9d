import type { Part } from '../change.ts';
import {
  type Column,
  columnOf,
  nameOf,
  type TestId,
  unloadedFile,
  WHOLE_CHECK,
} from '../column.ts';
import type { Finding } from '../finding.ts';
import type { Question } from '../question.ts';
import type { CodeChange, Rewrite } from '../syntax/shapes.ts';
import type { Cell, Row } from '../table.ts';
import type { HeadRun } from './head-run.ts';
import type { TestSources } from './test-sources.ts';

/** A row of the table while it is being filled. */
export interface OpenRow extends Row {
  id: TestId;
  /** What it was called before, where its old version ran. */
  oldId?: TestId;
  /** Other cases of the same written test, any of which may be what its old version became. */
  otherGuesses?: OpenRow[];
  /** Its failure without the change was a time limit. */
  ranOutOfTime?: boolean;
  /** It fails on the old code, perhaps only because a name is missing there. */
  missesName?: boolean;
}

/** A state of the project: the head, with some of the change undone or rewritten. */
export interface State {
  /** For the line of progress. */
  title: string;
  undone?: Part[];
  rewrite?: Rewrite;
  check?: string;
}

/** A reason for which a witness would show nothing, and what to do about it. */
export interface Doubt {
  why: string;
  remedy: string;
}

/** All that the steps of a proof share. They add to `rows`, `findings`, `doubts` and `limits`. */
export interface Inquiry extends Question {
  head: HeadRun;
  sources: TestSources;
  code: CodeChange;
  rows: OpenRow[];
  findings: Finding[];
  doubts: Doubt[];
  limits: string[];
  /** Runs a state in the copy, on these test files or on all. */
  run(state: State, only?: string[], again?: boolean): Promise<Column & { written: string[] }>;
}

/** Emptied or older code can loop for ever. A run this much longer than the head's is stopped. */
const HANGS = { factor: 5, extraSeconds: 20 };

export const rowFor = (id: TestId, newTestNewCode: Cell, rest: Partial<Row> = {}): OpenRow => ({
  id,
  test: nameOf(id),
  file: id.file,
  newTestNewCode,
  ...rest,
});

/** A row for each test, for each file that did not load, and for an exit code that no test explains. */
export function rowsOf({ column, flaky }: HeadRun): OpenRow[] {
  const { result, entries, failures } = column;
  const rows = [
    ...entries.map((test) => rowFor(test, test.cell, { line: test.line })),
    ...(result.report?.loadFailures ?? []).map(({ path }) =>
      rowFor(unloadedFile(path), 'fails', { standsFor: 'file' }),
    ),
  ];
  for (const row of rows) row.isFlaky = flaky.includes(row.id.key);
  const needsOwnRow = !result.report || (!result.passed && failures.size === 0);
  return needsOwnRow ? [...rows, checkRow(result.command, column.cellOf(WHOLE_CHECK))] : rows;
}

/** Gives a row to a test that passes on the head but has none, because its subtests stood for it. */
export function addParentRow({ head, rows }: Inquiry, id: TestId): OpenRow | undefined {
  if (head.column.cellOf(id) !== 'passes') return undefined;
  const row = rowFor(id, 'passes');
  rows.push(row);
  return row;
}

export const checkRow = (check: string, cell: Cell): OpenRow =>
  rowFor(WHOLE_CHECK, cell, { test: check, standsFor: 'check' });

/** Whether the copy can run this project's tests at all. */
export const copyWorks = ({ control }: HeadRun): boolean =>
  Boolean(control?.result.passed || control?.entries.some(({ cell }) => cell === 'passes'));

/** Whether a failure of this test in the copy would mean anything. */
export const passesInCopy = ({ head }: Inquiry, { id }: OpenRow): boolean =>
  head.control?.cellOf(id) === 'passes';

export function runnerOf(question: Question, head: HeadRun): Inquiry['run'] {
  const { copy, change, options } = question;
  const { preparation, result } = head.control ?? {};
  const timeoutSeconds = Math.min(
    options.timeoutSeconds,
    Math.ceil(HANGS.factor * (result?.seconds ?? 0)) + HANGS.extraSeconds,
  );
  return async ({ title, undone = [], rewrite, check = question.check }, only, again) => {
    if (!copy) throw new Error('Without git there is no copy to run in.');
    options.onRun?.(title);
    // What another state writes is only ever compared with what the head wrote.
    const ignoresWritten = !head.control?.written.length;
    const { reports } = options.settings;
    const how = { ...preparation, only, again, timeoutSeconds, reports, ignoresWritten };
    const { result, written } = await copy.run(check, change.versions(undone, rewrite), how);
    return { ...columnOf(result), written };
  };
}
