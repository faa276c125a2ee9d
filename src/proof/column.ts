import type { CheckResult } from './run-check.ts';
import type { TestResult } from './runners/results.ts';
import type { Cell } from './table.ts';

/** A test as runs know it. Tests of one name in one file are told apart by their order. */
export interface TestId {
  key: string;
  file?: string;
  titles: string[];
}

interface Entry extends TestId {
  line?: number;
  cell: Cell;
  message?: string;
  failureKind?: NonNullable<TestResult['failure']>['kind'];
}

/** The results of one run, by test. */
export interface Column {
  result: CheckResult;
  entries: Entry[];
  /** A test that could not be loaded fails, and `isUnloaded` says so. */
  cellOf(test: TestId): Cell;
  isUnloaded(test: Pick<TestId, 'file'> & { key?: string }): boolean;
  messageOf(test: TestId): string;
  failureKindOf(test: TestId): Entry['failureKind'];
  /** The tests that fail and the files that do not load, by key. */
  failures: Map<string, string | undefined>;
}

export const WHOLE_CHECK: TestId = { key: 'the check', titles: [] };

const CELLS = { passed: 'passes', failed: 'fails', skipped: 'absent' } as const;

export const nameOf = ({ titles }: Pick<TestId, 'titles'>): string => titles.join(' > ');

export const unloadedFile = (path: string): TestId => ({
  key: `file ${path}`,
  file: path || undefined,
  titles: [path || 'the tests'],
});

function entriesOf(tests: TestResult[]): Entry[] {
  const times = new Map<string, number>();
  return tests.map(({ file, titles, line, outcome, failure }) => {
    const name = JSON.stringify([file, titles]);
    times.set(name, (times.get(name) ?? 0) + 1);
    const key = `${name} ${times.get(name)}`;
    return {
      key,
      file,
      titles,
      line,
      cell: CELLS[outcome],
      message: failure?.message,
      failureKind: failure?.kind,
    };
  });
}

/** Runners list a test with subtests only when it alone fails. Otherwise its cell follows from theirs. */
function parentCells(entries: Entry[]): Map<string, Cell> {
  const cells = new Map<string, Cell>();
  for (const { file, titles, cell } of entries.filter((entry) => entry.cell !== 'absent')) {
    for (let depth = 1; depth < titles.length; depth++) {
      const key = `${JSON.stringify([file, titles.slice(0, depth)])} 1`;
      if (cells.get(key) !== 'fails') cells.set(key, cell);
    }
  }
  return cells;
}

const covers = (path: string, file: string | undefined): boolean =>
  path === '' || path === '.' || !file || file === path || file.startsWith(`${path}/`);

export function columnOf(result: CheckResult): Column {
  const { tests = [], loadFailures = [] } = result.report ?? {};
  const entries = entriesOf(tests);
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const cells = new Map([
    ...parentCells(entries),
    ...entries.map(({ key, cell }) => [key, cell] as const),
  ]);
  const failed = [
    ...entries.filter(({ cell }) => cell === 'fails'),
    ...loadFailures.map(({ path }) => unloadedFile(path)),
  ];
  const failures = new Map(failed.map(({ key, file }) => [key, file]));
  const loadFailureOf = (file?: string) => loadFailures.find(({ path }) => covers(path, file));
  // A compiler or a crash ended the check before its tests could tell.
  const endedEarly =
    !result.passed && failures.size === 0 && (tests.length === 0 || result.timedOut);

  const isUnloaded: Column['isUnloaded'] = ({ key = '', file }) =>
    key !== WHOLE_CHECK.key && !cells.has(key) && (endedEarly || Boolean(loadFailureOf(file)));

  function cellOf(test: TestId): Cell {
    if (test.key === WHOLE_CHECK.key) return result.passed ? 'passes' : 'fails';
    return cells.get(test.key) ?? (isUnloaded(test) ? 'fails' : 'absent');
  }
  const messageOf = ({ key, file }: TestId) =>
    byKey.has(key)
      ? (byKey.get(key)?.message ?? '')
      : (loadFailureOf(file)?.message ?? result.output);

  const failureKindOf = ({ key }: TestId) => byKey.get(key)?.failureKind;

  return { result, entries, cellOf, isUnloaded, messageOf, failureKindOf, failures };
}

/** The files to run so as to see these tests. Undefined, for all files, when one is not known. */
export function filesOf(tests: { file?: string }[]): string[] | undefined {
  const files = tests.flatMap(({ file }) => file ?? []);
  return files.length === tests.length ? [...new Set(files)].sort() : undefined;
}

/** The files that hold a run's failures. A package that does not compile is a folder, and names none. */
export function failingFiles({ failures }: Column): string[] | undefined {
  const files = filesOf([...failures.values()].map((file) => ({ file })));
  return files?.length && files.every((file) => /\.\w+$/.test(file)) ? files : undefined;
}
