import { memo } from '../../io/memo.ts';
import { type Change, pathsOf } from '../change.ts';
import type { TestId } from '../column.ts';
import { hasParser } from '../syntax/parse.ts';
import type { WrittenTest } from '../syntax/shapes.ts';
import { pairTests } from '../syntax/test-pairs.ts';
import { testsIn, writtenTestFor } from '../syntax/written-tests.ts';

/** The text of the tests in the files that changed. It only pairs and selects: runs decide. */
export interface TestSources {
  /** Changed files that hold tests, or held them. */
  files: string[];
  oldTests: WrittenTest[];
  oldOf(test: TestId): WrittenTest | undefined;
  newOf(test: TestId): WrittenTest | undefined;
  successorOf(old: WrittenTest): WrittenTest | undefined;
  /** Whether the change wrote or edited this test. */
  isFresh(test: TestId): boolean;
}

function finderIn(tests: WrittenTest[], files: string[]) {
  const byFile = new Map(files.map((file) => [file, tests.filter(({ path }) => path === file)]));
  const found = new Map<string, WrittenTest | undefined>();
  return ({ key, file, titles }: TestId) =>
    memo(found, key, () => writtenTestFor(titles, file ? (byFile.get(file) ?? []) : tests));
}

export async function readTestSources(change: Change): Promise<TestSources> {
  const paths = pathsOf(change.parts.filter(({ role, texts }) => role === 'test' && texts));
  const oldTests: WrittenTest[] = [];
  const newTests: WrittenTest[] = [];
  for (const path of paths.filter(hasParser)) {
    const { before, after } = change.textsOf(path);
    oldTests.push(...((await testsIn(path, before)) ?? []));
    newTests.push(...((await testsIn(path, after)) ?? []));
  }
  const files = [...new Set([...oldTests, ...newTests].map(({ path }) => path))];
  const successors = pairTests(oldTests, newTests);
  const predecessors = new Map([...successors].map(([old, now]) => [now, old]));
  const newOf = finderIn(newTests, files);

  function isFresh(test: TestId): boolean {
    const written = newOf(test);
    const old = written && predecessors.get(written);
    if (written) return old?.body !== written.body || (old.isSkipped && !written.isSkipped);
    if (!test.file || !paths.includes(test.file)) return false;
    return !change.textsOf(test.file).before.includes(test.titles.at(-1) ?? '');
  }

  return {
    files,
    oldTests,
    oldOf: finderIn(oldTests, files),
    newOf,
    successorOf: (old) => successors.get(old),
    isFresh,
  };
}
