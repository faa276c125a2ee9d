import { clip, oneLine } from '../../io/text.ts';
import { hasTestName, isTestMaterial } from '../roles/conventions.ts';
import type { Check, FileChange, WrittenTest } from '../syntax/shapes.ts';
import { looseningOf, pairTests } from '../syntax/test-pairs.ts';
import { testsIn } from '../syntax/written-tests.ts';
import { type Excuses, excusesFrom } from './excuses.ts';
import type { Fact } from './fact.ts';

async function testsOn(side: 'before' | 'after', files: FileChange[]): Promise<WrittenTest[]> {
  const tests: WrittenTest[] = [];
  for (const file of files)
    tests.push(...((file[side] && (await testsIn(file.path, file[side]))) || []));
  return tests;
}

const valuesIn = (text: string): string =>
  String(text.match(/"[^"]*"|- |\b(\d[\d.]*|true|false|null|None|nil)\b/gi) ?? '');

/** Whether the same question now has another answer. */
function expectsOtherValue(old: WrittenTest, now: WrittenTest): boolean {
  const isAnsweredAnew = (check: Check) => {
    const answers = now.checks
      .filter(({ subject }) => subject === check.subject)
      .map(({ expected }) => valuesIn(expected));
    return (
      valuesIn(check.expected) !== '' &&
      answers.some(Boolean) &&
      !answers.includes(valuesIn(check.expected))
    );
  };
  const hasOtherRow =
    old.rows > 0 &&
    old.rows === now.rows &&
    String(old.assertions) === String(now.assertions) &&
    old.literals.some((value) => !now.literals.includes(value));
  return old.checks.some(isAnsweredAnew) || hasOtherRow;
}

const titleWordsOf = ({ titles }: WrittenTest): string[] =>
  titles
    .at(-1)
    ?.toLowerCase()
    .match(/[a-z\d]+/g)
    ?.filter((word) => word !== 'test') ?? [];

/** A test that follows new behaviour often changes both its body and a part of its title. */
function pairRewritten(
  pairs: Map<WrittenTest, WrittenTest>,
  old: WrittenTest[],
  now: WrittenTest[],
): void {
  const free = new Set(now);
  for (const heir of pairs.values()) free.delete(heir);
  for (const test of old.filter((each) => !pairs.has(each))) {
    const words = titleWordsOf(test);
    const heir = [...free].find((other) => {
      const sharedWords = words.filter((word) => titleWordsOf(other).includes(word)).length;
      const sharesInput = test.inputs.some(
        (input) => /\( [^)]/.test(input) && other.inputs.includes(input),
      );
      return (
        other.path === test.path && sharesInput && sharedWords >= Math.max(2, words.length * 0.6)
      );
    });
    if (heir && free.delete(heir)) pairs.set(test, heir);
  }
}

function fateOf(
  old: WrittenTest,
  now: WrittenTest | undefined,
  excuses: Excuses,
): string | undefined {
  if (old.isSkipped) return undefined;
  if (!now) return excuses.forRemoving(old) ? undefined : 'was removed';
  if (now.isSkipped) return 'is now skipped';
  const loosening = looseningOf(excuses.withoutExcusedChecks(old, now), now);
  if (loosening) return `got easier to pass: ${loosening}`;
  return !excuses.hasSourceChanged && expectsOtherValue(old, now)
    ? 'expects another value, and no source file changed'
    : undefined;
}

/** The tests that existed, and were skipped, removed or loosened with no evident reason. */
export async function weakenedTests(files: FileChange[], sources: FileChange[]): Promise<Fact[]> {
  const [old, now] = [await testsOn('before', files), await testsOn('after', files)];
  const pairs = pairTests(old, now);
  if (sources.length > 0) pairRewritten(pairs, old, now);
  const excuses = excusesFrom(sources, old, now, pairs);

  return old.flatMap((test) => {
    const heir = pairs.get(test);
    const isHidden =
      heir && hasTestName(test.path) && !isTestMaterial(heir.path) && !heir.path.endsWith('.rs');
    const fate = isHidden ? 'was moved out of the test files' : fateOf(test, heir, excuses);
    if (!fate) return [];
    const name = clip(oneLine(test.titles.join(' > ')), 120);
    const file = heir?.path ?? test.path;
    const place = oneLine(heir ? `${file}:${heir.line}` : file);
    return {
      key: [file, ...test.titles, fate].join('\n'),
      message: `The test "${name}" (${place}) ${fate}.`,
      file,
      test: test.titles.at(-1),
    };
  });
}
