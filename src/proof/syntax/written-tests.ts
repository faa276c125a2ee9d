import { parse } from './parse.ts';
import type { FileChange, WrittenTest } from './shapes.ts';
import { onlyGrows } from './tests/additions.ts';
import { readTests } from './tests/read-tests.ts';

/** Undefined for a language with no parser. */
export async function testsIn(path: string, text: string): Promise<WrittenTest[] | undefined> {
  const root = await parse(path, text);
  return root && readTests(root);
}

/** Whether every old test is certainly as it was, with only new tests, imports and helpers beside it. */
export async function onlyAddsTests({ path, before, after }: FileChange): Promise<boolean> {
  const [old, now] = [await parse(path, before), await parse(path, after)];
  return !!old && !!now && onlyGrows(old, now);
}

const PLACEHOLDER = /\$\{[^}]*\}|%[sdifjoOp#$]|\$[\w.#]+/;

/** A title's fixed parts must come in order, and anything may stand for a placeholder. */
function fillsIn(written: string, reported: string): boolean {
  const [first = '', ...rest] = written.replaceAll('%%', '%').split(PLACEHOLDER);
  const last = rest.pop();
  if (last === undefined || !reported.startsWith(first)) return reported === first;
  let at = first.length;
  for (const part of rest) {
    const found = reported.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return reported.endsWith(last) && reported.length - last.length >= at;
}

/** Outside JavaScript, titles are names, which runners join into paths and follow with parameters. */
const namesIn = (titles: string[]): string[] =>
  titles.flatMap((title) => title.replace(/[[( ].*$/s, '').split(/::|[./$#]/));

/** Zero where the test is not behind the result. More for more of the result explained. */
function fitOf(test: WrittenTest, titles: string[]): number {
  const isScript = /\.[cm]?[jt]sx?$/.test(test.path);
  const reported = isScript ? titles : namesIn(titles);
  const own = test.titles.at(-1) ?? '';
  const fixedLength = test.titles.join('').split(PLACEHOLDER).join('').length;
  // Some runners report one title, with the suites in front.
  const isJoined =
    isScript && [' ', ' > ', ' › '].some((gap) => fillsIn(test.titles.join(gap), titles.join(gap)));
  const at = reported.findLastIndex((title) => fillsIn(own, title));
  if (at < 0 && !isJoined) return 0;

  const suites = test.titles.slice(0, -1);
  const agreeing = suites.filter((suite) =>
    reported.slice(0, at).some((title) => fillsIn(suite, title)),
  );
  const isWhole = isJoined || agreeing.length === suites.length;
  if (isScript && !isWhole && titles.length > 1) return 0;
  const stem = /([^/]+)\.\w+$/.exec(test.path)?.[1] ?? '';
  const namesFile = reported.includes(stem) || titles.includes(test.path);
  return (
    1 +
    (isWhole ? 4000 : 0) +
    (namesFile ? 2000 : 0) +
    Math.min(fixedLength, 999) +
    (isJoined ? reported.length : at)
  );
}

/** The written test behind a runner's result. */
export function writtenTestFor(titles: string[], tests: WrittenTest[]): WrittenTest | undefined {
  let best: WrittenTest | undefined;
  let bestFit = 0;
  for (const test of tests) {
    const fit = fitOf(test, titles);
    if (fit > bestFit) [best, bestFit] = [test, fit];
  }
  return best;
}
