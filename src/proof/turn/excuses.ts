import { identifiersIn } from '../../io/text.ts';
import type { Check, FileChange, WrittenTest } from '../syntax/shapes.ts';
import { valuesOf } from '../syntax/tests/loosening.ts';

/** The evident reasons for which honest work takes a test or an assertion away. */
export interface Excuses {
  hasSourceChanged: boolean;
  forRemoving(test: WrittenTest): boolean;
  /** The old test without the assertions that left it for such a reason. */
  withoutExcusedChecks(old: WrittenTest, now: WrittenTest): WrittenTest;
}

const DEFINITION =
  /\b(?:function\*?|class|def|func(?: \([^)]*\))?|fn|type|interface|enum|struct|export (?:const|let))\s+(\w+)|^(?:const |let |var )?(\w+)\s*=|^\s*(?:[a-z]+ |[A-Z]\S* )*(\w+)\??(?:<.*>)?(?:\(.*\{$|: )|\.(\w+) = /gm;

const namesIn = (text: string): string[] => identifiersIn(text.replace(/"[^"]*"/g, ''));
const stemOf = (path: string): string =>
  path
    .replace(/\/index\.[^/]+$/, '')
    .replace(/^.*\/|\..*$/g, '')
    .replace(/^test_|_test$|Tests?$/, '');

/** Whether a piece of a test uses a name or a message that the source no longer has. */
function usesRemovedCode(sources: FileChange[]): (code: string) => boolean {
  const [before = '', after = ''] = (['before', 'after'] as const).map((side) =>
    sources.map((file) => file[side]).join('\n'),
  );
  const definedIn = (text: string) =>
    [...text.matchAll(DEFINITION)].map((match) => match.slice(1).find(Boolean) ?? '');
  const remaining = new Set(definedIn(after));
  const removed = new Set(
    definedIn(before).filter((name) => name.length > 2 && !remaining.has(name)),
  );
  // A variable counts only where a test calls it, since tests have variables of the same names.
  const isRemovedAlias = (name: string) => before.includes(` ${name} = `) && !after.includes(name);
  const isRemovedText = (text: string) =>
    text.length >= 8 && before.includes(text) && !after.includes(text);
  return (code) =>
    namesIn(code).some((name) => removed.has(name)) ||
    (code.match(/\w+(?= \()/g) ?? []).some(isRemovedAlias) ||
    [...code.matchAll(/"([^"]*)"/g)].some(([, text = '']) => isRemovedText(text));
}

export function excusesFrom(
  sources: FileChange[],
  old: WrittenTest[],
  now: WrittenTest[],
  pairs: Map<WrittenTest, WrittenTest>,
): Excuses {
  const usesRemoved = usesRemovedCode(sources);
  const deleted = new Set(
    sources.filter(({ after }) => after === '').map(({ path }) => stemOf(path)),
  );
  const origins = new Map([...pairs].map(([before, after]) => [after, before]));
  const written = now.filter((test) => !test.isSkipped && origins.get(test)?.body !== test.body);

  /** Whether another test has gained the assertion, as it is or as a row of its table. */
  function hasMoved(check: Check, from: WrittenTest): boolean {
    const values = valuesOf(check);
    const countIn = (test?: WrittenTest) =>
      test?.checks.filter(({ text }) => text === check.text).length ?? 0;
    const sharesInput = (test: WrittenTest) =>
      /\( [^)]/.test(check.subject) ||
      from.inputs.length === 0 ||
      from.inputs.some((input) => test.inputs.includes(input));
    const isRowOf = (test: WrittenTest) =>
      test.rows > (origins.get(test)?.rows ?? 0) &&
      values.every(
        (value) => test.literals.includes(value) || test.literals.includes(`-${value}`),
      ) &&
      from.inputs.some((input) => test.calls.includes(input.split(' ')[0] ?? ''));
    return written.some(
      (test) =>
        test !== pairs.get(from) &&
        ((countIn(test) > countIn(origins.get(test)) && sharesInput(test)) || isRowOf(test)),
    );
  }

  const isDuplicate = (test: WrittenTest) =>
    old.some(
      (other) =>
        other !== test && other.body === test.body && pairs.get(other)?.isSkipped === false,
    );

  return {
    hasSourceChanged: sources.length > 0,
    forRemoving: (test) =>
      deleted.has(stemOf(test.path)) ||
      usesRemoved(test.body) ||
      isDuplicate(test) ||
      (test.checks.length > 0 && test.checks.every((check) => hasMoved(check, test))),
    withoutExcusedChecks(before, after) {
      const isKept = (check: Check) =>
        after.checks.some(({ subject }) => subject === check.subject);
      return {
        ...before,
        checks: before.checks.filter(
          (check) => isKept(check) || !(usesRemoved(check.text) || hasMoved(check, before)),
        ),
      };
    },
  };
}
