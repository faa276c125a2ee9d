import { basename } from 'node:path';
import { buildCommandOf, productsOf } from './build.ts';
import { type Change, pathsOf } from './change.ts';
import { type Column, columnOf, filesOf } from './column.ts';
import type { Preparation, ProjectCopy } from './copy.ts';
import { withMarksFolder } from './marks.ts';
import type { ProofOptions } from './question.ts';
import type { ChangedFunction, CodeChange, Mutant, Rewrite } from './syntax/shapes.ts';

/** A fault that no test notices. */
export interface Survivor {
  /** Such as "no test fails when `<` becomes `<=` at src/limit.ts:14". */
  message: string;
  file: string;
  line: number;
  function: ChangedFunction;
}

export interface MutationResult {
  survivors: Survivor[];
  /** How many faults a test did notice. */
  noticed: number;
  /** Functions with faults that there was no time to try. */
  notReached: ChangedFunction[];
  /** Checks that fail in a copy even with the whole change, and so can tell nothing. */
  unusable: string[];
}

export interface MutationRequest {
  root: string;
  copy: ProjectCopy;
  change: Change;
  code: CodeChange;
  checks: string[];
  options: ProofOptions;
  secondsLeft(): number;
}

/** A check that passes, and what is known of the tests that reach each function. */
interface Suite {
  check: string;
  preparation: Preparation;
  /** A fault can make a loop endless. A run that takes longer than this has noticed it. */
  limit: number;
  /** The test files to run, in turns. Undefined stands for all, and no turn for "none reaches it". */
  turns: Map<ChangedFunction, (string[] | undefined)[]>;
}

const HANGS = { factor: 5, minSeconds: 5 };
/** More from one function would tell a reviewer nothing new. */
const ENOUGH_SURVIVORS = 2;

const stemOf = (path: string): string => basename(path).split('.')[0] ?? path;

/** A fault is most often noticed by the changed tests, so those run first and the others only if not. */
function turnsFor(
  { change }: MutationRequest,
  fn: ChangedFunction,
  column: Column,
  marks?: string[],
) {
  const all = filesOf(column.entries);
  if (marks?.length === 0) return [];
  if (!all?.length) return [undefined];
  const named = marks?.map((mark) => all.find((file) => `/${mark}`.endsWith(`/${file}`)));
  const reaching = named?.every(Boolean) ? all.filter((file) => named.includes(file)) : all;
  const changed = pathsOf(change.parts);
  const isNear = (file: string) => changed.includes(file) || stemOf(file) === stemOf(fn.path);
  const turns = [reaching.filter(isNear), reaching.filter((file) => !isNear(file))];
  return turns.filter((files) => files.length > 0);
}

async function openSuite(
  request: MutationRequest,
  check: string,
  marks: string,
): Promise<Suite | 'fails' | 'slow'> {
  const { root, copy, change, code, options, secondsLeft } = request;
  const withheld = productsOf(
    copy,
    root,
    code.functions.map(({ path }) => path),
  );
  const build = withheld.length > 0 ? buildCommandOf(root, options.settings) : undefined;
  const preparations = [{ withheld }, ...(build ? [{ withheld, build }] : [])];
  for (const probes of [code.withProbes(marks), undefined]) {
    for (const preparation of preparations) {
      if (secondsLeft() <= 0) return 'slow';
      const how = { ...preparation, timeoutSeconds: secondsLeft() };
      const column = columnOf((await copy.run(check, change.versions([], probes), how)).result);
      const { passed, timedOut, seconds, report } = column.result;
      if (timedOut) return 'slow';
      if (!passed) continue;
      // With no mark at all, the probes may not work here, or the check may only read the code.
      const isProbed = probes && report && code.notEntered(marks).length < code.functions.length;
      const turnsOf = (fn: ChangedFunction) =>
        turnsFor(request, fn, column, isProbed ? code.testsEntering(marks, fn) : undefined);
      const turns = new Map(code.functions.map((fn) => [fn, turnsOf(fn)]));
      const limit = Math.max(HANGS.minSeconds, HANGS.factor * seconds);
      return { check, preparation, limit, turns };
    }
  }
  return 'fails';
}

type Fate = 'noticed' | 'survived' | 'does not compile' | 'out of time';

async function fateUnder(
  request: MutationRequest,
  suite: Suite,
  fn: ChangedFunction,
  rewrite: Rewrite,
) {
  const { copy, change, secondsLeft } = request;
  for (const only of suite.turns.get(fn) ?? []) {
    const timeoutSeconds = Math.min(suite.limit, secondsLeft());
    if (timeoutSeconds <= 0) return 'out of time';
    const how = { ...suite.preparation, only, timeoutSeconds };
    const { result } = await copy.run(suite.check, change.versions([], rewrite), how);
    if (result.timedOut) return timeoutSeconds < suite.limit ? 'out of time' : 'noticed';
    const { entries, failures } = columnOf(result);
    if (entries.some(({ cell }) => cell === 'fails')) return 'noticed';
    if (failures.size > 0) return 'does not compile';
    // Where tests ran and passed, the exit code of some of them is about coverage, not about this.
    if (!result.passed && entries.length === 0) return only ? 'does not compile' : 'noticed';
  }
  return 'survived';
}

async function fateOf(request: MutationRequest, suites: Suite[], mutant: Mutant): Promise<Fate> {
  for (const rewrite of mutant.rewrites) {
    for (const suite of suites) {
      const fate = await fateUnder(request, suite, mutant.function, rewrite);
      if (fate !== 'survived') return fate;
    }
  }
  return 'survived';
}

/** Every function's first fault, then every second one, so that a short budget is spread over all. */
function inRounds(lists: Mutant[][]): Mutant[] {
  const ranked = lists.flatMap((mutants) => mutants.map((mutant, round) => ({ mutant, round })));
  return ranked.sort((a, b) => a.round - b.round).map(({ mutant }) => mutant);
}

/** Empties each changed function in turn, then flips its new conditions, until the time is up. */
export async function findSurvivors(request: MutationRequest): Promise<MutationResult> {
  const { code, checks, options } = request;
  const found: MutationResult = { survivors: [], noticed: 0, notReached: [], unusable: [] };
  const suites: Suite[] = [];
  let isComplete = true;
  for (const check of code.functions.length > 0 ? checks : []) {
    const suite = await withMarksFolder(options.env, (marks) => openSuite(request, check, marks));
    if (suite === 'fails') found.unusable.push(check);
    else if (suite === 'slow') isComplete = false;
    else suites.push(suite);
  }
  if (suites.length === 0 || !isComplete) return { ...found, notReached: code.functions };

  const note = (fn: ChangedFunction, line: number, what: string) => {
    const message = `${what} at ${fn.path}:${line}`;
    found.survivors.push({ message, file: fn.path, line, function: fn });
  };
  const entered = code.functions.filter((fn) => suites.some(({ turns }) => turns.get(fn)?.length));
  for (const fn of code.functions.filter((each) => !entered.includes(each)))
    note(fn, fn.line, `no test enters ${fn.name}`);

  const settled = new Set<ChangedFunction>();
  for (const mutant of inRounds(entered.map(code.mutantsOf))) {
    const { function: fn, line, description, isEmptied } = mutant;
    if (settled.has(fn)) continue;
    const fate = await fateOf(request, suites, mutant);
    if (fate === 'noticed') found.noticed++;
    if (fate === 'out of time') found.notReached.push(fn);
    if (fate === 'survived') note(fn, line, `no test fails when ${description}`);
    const survivors = found.survivors.filter((each) => each.function === fn).length;
    const isEnough = survivors >= (isEmptied ? 1 : ENOUGH_SURVIVORS);
    if (isEnough || fate === 'out of time') settled.add(fn);
  }
  return found;
}
