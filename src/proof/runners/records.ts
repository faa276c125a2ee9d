import { resolve } from 'node:path';
import { realPath, relativePath } from '../../io/files.ts';
import { memo } from '../../io/memo.ts';
import { clip, withoutColours } from '../../io/text.ts';
import type { LoadFailure, RunReport, TestResult } from './results.ts';

type Kind = NonNullable<TestResult['failure']>['kind'];

/**
 * One line of what a reporter writes: a test if it has `titles`, a load failure if it has `path`.
 * Paths are absolute, or from the folder of the check.
 */
export interface RunRecord {
  /** Takes the place of the same process's earlier record with this key. */
  key?: string;
  file?: string;
  titles?: string[];
  line?: number;
  outcome?: TestResult['outcome'];
  /** Where it is missing, the message decides. */
  kind?: Kind;
  message?: string;
  /** Tests whose titles start with this one's are its subtests. */
  mayBeParent?: boolean;
  path?: string;
}

export const LONGEST_MESSAGE = 3000;
const ASSERTION = /^\W*(?:\w+\.)*(?:\w*Assert\w*|ComparisonFailure|assert\w*|(?:Error: )?expect)\b/;
const TIMEOUT = /\btimed? ?out\b|Timeout(?:Error|Exception)/i;
const FOREIGN_FRAME = /^\s+at .*(?:node_modules|node:|proof\/runners\/|<anonymous>\)).*\n?/gm;

function kindOf(message: string): Kind {
  if (ASSERTION.test(message)) return 'assertion';
  return TIMEOUT.test(message.split('\n', 1)[0] ?? '') ? 'timeout' : 'error';
}

function latest(records: RunRecord[]): RunRecord[] {
  return [...new Map(records.map((record, at) => [record.key ?? at, record])).values()];
}

/** A test with subtests is no result of its own, unless it alone failed. */
function withoutParents(records: RunRecord[]): RunRecord[] {
  const idOf = (file: string | undefined, titles: string[]) => JSON.stringify([file, titles]);
  const hasFailedChild = new Map<string, boolean>();
  for (const { file, titles = [], outcome } of records) {
    for (let depth = 1; depth < titles.length; depth++) {
      const parent = idOf(file, titles.slice(0, depth));
      hasFailedChild.set(parent, hasFailedChild.get(parent) || outcome === 'failed');
    }
  }
  return records.filter(({ file, titles = [], outcome, mayBeParent }) => {
    const failedBelow = mayBeParent ? hasFailedChild.get(idOf(file, titles)) : undefined;
    return failedBelow === undefined || (outcome === 'failed' && !failedBelow);
  });
}

/** Joins the records of each process. Undefined when no process was a test runner. */
export function reportFrom(
  processes: RunRecord[][],
  root: string,
  source: RunReport['source'],
): RunReport | undefined {
  if (processes.length === 0) return undefined;
  const paths = new Map<string, string>();
  const fromRoot = (path: string) =>
    memo(paths, path, () => relativePath(root, realPath(resolve(root, path))));
  // Tests must have the same names in the project and in a copy of it.
  const portable = (text: string) =>
    withoutColours(text)
      .replaceAll(`file://${encodeURI(root)}/`, '')
      .replaceAll(`${root}/`, '');

  const tests: TestResult[] = [];
  const loadFailures: LoadFailure[] = [];
  for (const record of processes.flatMap((records) => withoutParents(latest(records)))) {
    const { file, titles, line, outcome, kind, path } = record;
    const text = portable(record.message ?? '').replace(FOREIGN_FRAME, '');
    const message = clip(text.trim(), LONGEST_MESSAGE);
    if (path !== undefined) loadFailures.push({ path: path && fromRoot(path), message });
    if (!titles || !outcome) continue;
    tests.push({
      ...(file && { file: fromRoot(file) }),
      titles: titles.map(portable),
      ...(line && { line }),
      outcome,
      ...(outcome === 'failed' && { failure: { kind: kind ?? kindOf(message), message } }),
    });
  }
  return { source, tests, loadFailures };
}
