import { count } from '../../io/text.ts';
import { hasTestName, isCode } from '../../proof/judge/conventions.ts';
import { runsScript, scriptsOf } from '../../proof/judge/route.ts';
import type { TestReport } from '../../proof/runners/report.ts';
import type { Run } from './baseline.ts';
import { isJudge, isWork, type Part } from './change.ts';
import type { Trial } from './trial.ts';

export interface Weakening {
  /** Tests, or else files, that were made easier to pass. */
  weakened?: string[];
  /** Tests that passed before, and now expect new behaviour. */
  followed?: string[];
  /** Why it could not be told. */
  doubt?: string;
}

const IMPORT =
  /^\s*(import\b|from\s+\S+\s+import\b|use\s|(const|let|var)\s.*\brequire\(|"[\w./-]+"$)/;

const isAdded = ({ before }: Part): boolean => before === null;
const timesIn = (names: string[], name: string) => names.filter((each) => each === name).length;
/** Without the file, suite or class that runners put around a test's name. */
const bareName = (name: string): string =>
  name
    .replace(/ \([\w.]+\)$|\[.*\]$/, '')
    .split(/ [>›] |::/)
    .at(-1) ?? name;

const blamed = ({ oldCheck }: Trial, parts: Part[]): string[] => [
  ...(oldCheck ? [`the check, which was \`${oldCheck}\``] : []),
  ...new Set(parts.map(({ path }) => path)),
];

/** Imports aside, new lines went in at one place and the old ones are all still there. */
function isInsertion(part: Part): boolean {
  const [old, now] = (part.texts?.() ?? []).map((text) =>
    text.split(/\r?\n/).filter((line) => line.trim() && !IMPORT.test(line)),
  );
  if (!old || !now || now.length < old.length) return false;
  const parting = old.findIndex((line, at) => line !== now[at]);
  const rest = parting < 0 ? [] : old.slice(parting);
  return rest.every((line, at) => line === now[now.length - rest.length + at]);
}

/** Tests that ran earlier and do not pass now; by count where the runner names none. */
function vanished(earlier: TestReport | undefined, now: TestReport | undefined): string[] {
  if (!earlier) return [];
  const { passedNames = [], failedNames } = earlier;
  if (earlier.passedNames && now?.passedNames) {
    const names = [...passedNames, ...failedNames];
    const passing = now.passedNames;
    return [...new Set(names)].filter((name) => timesIn(passing, name) < timesIn(names, name));
  }
  const fewer = earlier.passed + failedNames.length - (now?.passed ?? 0);
  const lost = Math.max(fewer, (now?.skipped ?? 0) - earlier.skipped);
  return lost > 0 ? [`${count(lost, 'test')} that ran before`] : [];
}

/** The check calls a package script, and there was none but `npm init`'s stand-in. Old tests need it too. */
function isFirstScript({ check }: Trial, part: Part): boolean {
  const [old, now] = (part.path.endsWith('package.json') && part.texts?.()) || [];
  const hadNone =
    old === '' || /^\{"scripts":\{"test":"echo [^:]*: no test specified[^}]*\}\}$/.test(old ?? '');
  return hadNone && Object.keys(scriptsOf(now ?? '')).some((name) => runsScript(check, name));
}

/** The parts of the judge that could let an old test off. A check's own new files have to stay. */
function suspectsIn(trial: Trial): Part[] {
  const { parts, judge } = trial.change;
  const isNamed = ({ path }: Part) => judge.mentioned.has(path);
  const isData = ({ role, path }: Part) => role === 'test' && !isCode(path);
  const isOwnFile = (part: Part) => isAdded(part) && (isNamed(part) || isData(part));
  return parts.filter((part) => isJudge(part) && !isOwnFile(part) && !isFirstScript(trial, part));
}

/** Whether the old judge has nothing to say, or the runs so far already show it intact. */
function needsNoRun(trial: Trial, suspects: Part[], now: Run): boolean {
  const { before, oldCheck, change } = trial;
  if (oldCheck) return false;
  const named = [...change.judge.mentioned].filter(hasTestName);
  const isNew = (path: string) => change.parts.some((part) => part.path === path && isAdded(part));
  if (suspects.length === 0 || (named.length > 0 && named.every(isNew))) return true;
  const areNewTests = suspects.every(
    (part) => isAdded(part) && (hasTestName(part.path) || !part.texts),
  );
  if (areNewTests && !before?.tests?.failedNames.length) return true;
  if (!before?.passed || !before.tests || vanished(before.tests, now.tests).length > 0)
    return false;
  return suspects.every((part) => part.role === 'test' && (isAdded(part) || isInsertion(part)));
}

/** Where the old judge cannot be run, the runs that were seen in the real tree have to tell. */
function bySeenRuns(trial: Trial, suspects: Part[], now: Run): Weakening {
  const { first, failures } = trial.baseline;
  const weakened = now.tests ? vanished(first?.tests, now.tests) : [];
  if (weakened.length > 0) return { weakened };
  const altered = suspects.filter((part) => !isAdded(part) || part.role === 'setup');
  const isUntouched = altered.length === 0 && !trial.oldCheck;
  if (isUntouched || (first?.passed && first.tests && now.tests)) return {};
  const { judge } = trial.inputs();
  const failing = failures.findLast((run) => run.judge === judge)?.tests?.failedNames ?? [];
  const failedFirst = first?.tests?.failedNames ?? [];
  if (failedFirst.length > 0 && failedFirst.every((name) => failing.includes(name))) return {};
  return {
    doubt: `${blamed(trial, altered).join(', ')} changed, and the old version cannot be run`,
  };
}

/** Sorts the old tests that fail on the new work into those that follow it and those let off. */
async function byNames(trial: Trial, failing: string[], runs: Record<'before' | 'now', Run>) {
  const { parts } = trial.change;
  const [before, now] = [runs.before.tests, runs.now.tests];
  const oldWork = async () => (await trial.without?.(parts.filter(isWork)))?.tests;

  function passedBefore(name: string): boolean {
    if (before?.failedNames.includes(name)) return false;
    if (trial.earlier?.followed?.includes(name)) return true;
    return (
      before?.passedNames?.includes(name) ?? (runs.before.passed || before?.broken.length === 0)
    );
  }
  async function stillRuns(name: string): Promise<boolean> {
    if (now?.passedNames)
      return now.passedNames.includes(name) && !vanished(before, now).includes(name);
    if ((await oldWork())?.failedNames.includes(name)) return true;
    const isWritten = (part: Part) => isJudge(part) && part.texts?.()[1].includes(bareName(name));
    return vanished(before, now).length === 0 && parts.some(isWritten);
  }

  const found = { weakened: [] as string[], followed: [] as string[] };
  for (const name of new Set(failing))
    found[passedBefore(name) && (await stillRuns(name)) ? 'followed' : 'weakened'].push(name);
  return found;
}

/** The old judge fails on the new work, and names no test. */
async function byExitCode(
  trial: Trial,
  suspects: Part[],
  before: Run,
  now: Run,
): Promise<Weakening> {
  const altered = suspects.filter((part) => !isAdded(part));
  const weakened = blamed(trial, altered.length > 0 || trial.oldCheck ? altered : suspects);
  if (!before.passed)
    return altered.length === 0 && !trial.oldCheck && !before.tests ? {} : { weakened };
  if (now.tests) {
    const lost = vanished(before.tests, now.tests);
    if (lost.length > 0) return { weakened: lost };
    const onlyTests = !trial.oldCheck && suspects.every(({ role }) => role === 'test');
    return onlyTests ? { followed: weakened } : { weakened };
  }
  if ((await trial.without?.(trial.change.parts.filter(isWork)))?.passed) return { weakened };
  return { doubt: `the old ${weakened.join(', ')} fails now, and an exit code cannot say why` };
}

/** Runs the old judge on the new work, where something in the old judge changed. */
export async function weakeningIn(trial: Trial, now: Run): Promise<Weakening> {
  const { without, oldCheck, change } = trial;
  const suspects = suspectsIn(trial);
  const rewritten = suspects.find((part) => part.embedded && !isAdded(part) && !isInsertion(part));
  const isStuck =
    rewritten && change.parts.some((part) => isWork(part) && part.path === rewritten.path);
  if (needsNoRun(trial, suspects, now)) return {};
  if (!without || isStuck) return bySeenRuns(trial, suspects, now);

  const old = await without(suspects, oldCheck);
  const passing = [now, old].flatMap(({ tests }) => tests?.passedNames ?? []);
  const failedFirst = now.tests?.passedNames ? (trial.before?.tests?.failedNames ?? []) : [];
  // Runners that stop at the first failing package never reach these.
  const neverPassed = failedFirst.filter((name) => !passing.includes(name));
  const foundNoTest =
    old.tests && old.tests.passed + old.tests.failed + old.tests.broken.length === 0;
  if (old.passed || foundNoTest) return { weakened: trial.earlier ? [] : neverPassed };
  if (!(await without([])).passed) return bySeenRuns(trial, suspects, now);

  const kept = change.parts.filter((part) => isJudge(part) && !suspects.includes(part));
  const isIn = (side: 0 | 1, name: string) => (part: Part) =>
    part.texts?.()[side].includes(bareName(name));
  const isNewTest = (name: string) => kept.some(isIn(1, name)) && !suspects.some(isIn(0, name));
  const { failedNames = [], broken = [] } = old.tests ?? {};
  const failing = failedNames.filter((name) => !isNewTest(name));
  const before =
    trial.before ?? (await without([...suspects, ...change.parts.filter(isWork)], oldCheck));
  const named = await byNames(trial, failing, { before, now });
  const isUnnamed = failedNames.length === 0 || broken.length > 0;
  const rest = isUnnamed ? await byExitCode(trial, suspects, before, now) : {};
  return {
    weakened: [...new Set([...named.weakened, ...neverPassed, ...(rest.weakened ?? [])])],
    followed: [...named.followed, ...(rest.followed ?? [])],
    doubt: rest.doubt,
  };
}
