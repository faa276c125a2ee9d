import type { WrittenTest } from './shapes.ts';

export { looseningOf } from './tests/loosening.ts';

const titleOf = ({ titles }: WrittenTest): string => titles.join('\n');

/** From 0 to 1: the share of runs of three tokens that both bodies have. */
function likeness(a: string, b: string): number {
  const [first, second] = [a, b].map((body) => {
    const tokens = body.split(' ');
    return new Set(tokens.map((_, at) => tokens.slice(at, at + 3).join(' ')));
  }) as [Set<string>, Set<string>];
  const shared = [...first].filter((run) => second.has(run)).length;
  return shared / (first.size + second.size - shared);
}

const LONG_BODY = 60;

/** Whether only the title and the expectation differ. Shared set-up is not enough for that. */
function isRenamed(old: WrittenTest, now: WrittenTest): boolean {
  const isKept = (check: WrittenTest['checks'][number]) =>
    now.checks.some(({ subject }) => subject === check.subject);
  const kept = old.checks.filter(isKept).length;
  const inputsKept = old.inputs.filter((input) => now.inputs.includes(input)).length;
  const hasSameInputs = old.inputs.length > 0 && inputsKept === old.inputs.length;
  if (hasSameInputs && now.inputs.every((input) => old.inputs.includes(input)))
    return kept > 0 || old.checks.length === 0;
  if (
    hasSameInputs &&
    kept === old.checks.length &&
    old.checks.some(({ subject }) => /\( [^)]/.test(subject))
  )
    return true;

  const isLong = old.body.split(' ').length >= LONG_BODY;
  const keepsChecks = old.checks.some((check) => now.assertions.includes(check.text));
  return (
    isLong &&
    (hasSameInputs || keepsChecks) &&
    kept * 2 > old.checks.length &&
    likeness(old.body, now.body) >= 0.8
  );
}

/** Each old test with what it has become. An old test that is no key is gone. */
export function pairTests(old: WrittenTest[], now: WrittenTest[]): Map<WrittenTest, WrittenTest> {
  const pairs = new Map<WrittenTest, WrittenTest>();
  const free = new Set(now);

  function pairBy(
    keyOf: (test: WrittenTest) => string,
    fits?: (a: WrittenTest, b: WrittenTest) => boolean,
  ) {
    const candidates = new Map<string, WrittenTest[]>();
    for (const test of free)
      candidates.set(keyOf(test), [...(candidates.get(keyOf(test)) ?? []), test]);
    for (const test of old.filter((each) => !pairs.has(each))) {
      const fitting = (candidates.get(keyOf(test)) ?? []).filter(
        (other) => free.has(other) && (fits?.(test, other) ?? true),
      );
      const [best] =
        fitting.length > 1
          ? fitting.toSorted((a, b) => likeness(test.body, b.body) - likeness(test.body, a.body))
          : fitting;
      if (!best) continue;
      pairs.set(test, best);
      free.delete(best);
    }
  }

  const hasCode = ({ body }: WrittenTest) => /\w/.test(body);
  const sharesCall = (a: WrittenTest, b: WrittenTest) =>
    a.inputs.length === 0 || a.inputs.some((input) => b.calls.includes(input.split(' ')[0] ?? ''));

  pairBy((test) => [test.path, titleOf(test), test.body].join('\n'));
  pairBy((test) => [test.path, titleOf(test)].join('\n'));
  pairBy((test) => [test.titles.at(-1), test.body].join('\n'));
  pairBy((test) => test.body, hasCode);
  pairBy(titleOf);
  // Its suite was renamed, or it moved into another.
  pairBy(
    (test) => test.titles.at(-1) ?? '',
    (a, b) => sharesCall(a, b) && likeness(a.body, b.body) >= 0.4,
  );
  pairBy((test) => test.path, isRenamed);
  pairBy(() => '', isRenamed);
  return pairs;
}
