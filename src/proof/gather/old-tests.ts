import { isAdded, isCodePart, isTestPart, type Part, pathsOf } from '../change.ts';
import { type Column, filesOf, nameOf, type TestId, WHOLE_CHECK } from '../column.ts';
import { isWeakened } from '../table.ts';
import { dependencyChangeIn, missingPackageOf } from './dependencies.ts';
import { editOf } from './edits.ts';
import { checkRow, type Inquiry, type OpenRow, rowFor, type State } from './inquiry.ts';
import { successorsOf } from './pairing.ts';
import { linesOnlyIn, MANY_REPEATS, mayFailByChance, repeat } from './repeats.ts';
import { isNeededByCheck, testFilesBehind } from './suspects.ts';

const MISSING_FILE =
  /Cannot find module|No such file|not found|ENOENT|Missing script|No rule to make/i;

function oldStates({ change, check, oldCheck = check }: Inquiry) {
  const tests = change.parts.filter(
    (part) => isTestPart(part) && !isNeededByCheck(change, oldCheck, part),
  );
  const code = change.parts.filter(isCodePart);
  const onNewCode: State = { title: 'Old tests, new code', undone: tests, check: oldCheck };
  const onOldCode = { title: 'Old tests, old code', undone: [...tests, ...code], check: oldCheck };
  return { onNewCode, onOldCode };
}

/** A step after the tests, such as a linter, that ended with an exit code of its own. */
const failsAfterTests = ({ entries, failures, result }: Column): boolean =>
  entries.length > 0 && failures.size === 0 && Boolean(result.exitCode);

/** Fills in whether what fails now failed before the change too. */
export async function findOldFailures(inquiry: Inquiry): Promise<void> {
  const { rows, head, seen } = inquiry;
  // An exit code alone could hide any number of new failures behind an old one.
  const failing = rows
    .filter((row) => row.newTestNewCode === 'fails' && !row.isFlaky)
    .filter((row) => row.standsFor !== 'check' || failsAfterTests(head.column));
  if (failing.length === 0) return;
  const only = failing.some(({ standsFor }) => standsFor) ? undefined : filesOf(failing);
  const base = await inquiry.run(oldStates(inquiry).onOldCode, only);
  const passedThen = new Set(seen?.onBase?.passing);
  for (const row of failing) {
    // A file that did not load then says nothing of the tests that fail in it now.
    const failed =
      row.standsFor === 'check' ? failsAfterTests(base) : base.failures.has(row.id.key);
    row.oldTestOldCode = failed && !passedThen.has(row.test) ? 'fails' : 'passes';
  }
}

/** The old tests that ran in either state. Where a file loaded in neither, its text has to name them. */
function oldTestsIn(inquiry: Inquiry, onNew: Column, onOld: Column | undefined): TestId[] {
  const added = new Set(pathsOf(inquiry.change.parts.filter((p) => isAdded(p) && isTestPart(p))));
  const unloaded = onOld?.entries.filter((test) => onNew.isUnloaded(test)) ?? [];
  const ran = [...onNew.entries, ...unloaded].filter(({ cell }) => cell !== 'absent');
  const loaded = new Set([...onNew.entries, ...unloaded].map(({ file }) => file));
  const neverLoaded = inquiry.sources.oldTests
    .filter(({ path, isSkipped }) => !isSkipped && !loaded.has(path) && !loaded.has(undefined))
    .filter(({ path }) => onNew.failures.has(`file ${path}`))
    .map(({ path, titles, line }) => ({ key: `${path}:${line}`, file: path, titles }));
  const all = [...ran, ...neverLoaded].filter(({ file = '' }) => !added.has(file));
  const fails = (test: TestId) => Number(onNew.cellOf(test) === 'fails');
  return all.sort((a, b) => fails(b) - fails(a));
}

/** Why the failure of an old test is no evidence against the change, if it is none. */
function excuseFor(inquiry: Inquiry, row: OpenRow, old: TestId, onNew: Column, onOld: Column) {
  const { change, seen } = inquiry;
  const { removed, hasUpgrade } = dependencyChangeIn(change);
  const texts = [old.file ? change.textsOf(old.file).before : '', onOld.messageOf(old)];
  const isGone = row.newTestNewCode === 'absent';
  const failedBefore = row.oldTestOldCode === 'fails';
  const missing = (isGone || failedBefore) && missingPackageOf(change, removed, texts);
  if (missing) return `Old tests need ${missing}, which is gone, so they could not be judged.`;
  if (isGone || !failedBefore || row.edit === 'loosened') return undefined;
  if (hasUpgrade && !seen?.onBase?.failing?.includes(nameOf(old)))
    return 'Old tests fail on the upgraded packages with the old code too, so they could not be judged.';
  if (!onNew.isUnloaded(old)) return undefined;
  if (row.edit !== 'none')
    inquiry.doubts.push({
      why: `"${row.test}" failed before and was edited, and its old version does not load on the new code`,
      remedy: 'mend the code in one change, and rename things in another',
    });
  return 'Old tests that failed before do not load on the new code, so they could not be judged.';
}

function fillRows(inquiry: Inquiry, onNew: Column, onOld: Column | undefined): void {
  const { rows, sources, change, oldCheck } = inquiry;
  const oldTests = oldTestsIn(inquiry, onNew, onOld);
  const successors = successorsOf(inquiry, oldTests);
  const changed = new Set(pathsOf(change.parts));
  for (const old of oldTests) {
    const written = sources.oldOf(old);
    const row = successors.get(old) ?? rowFor(old, 'absent', { line: written?.line });
    const cell = onNew.cellOf(old);
    const isOnlyDeselected = oldCheck && cell === 'passes' && !changed.has(old.file ?? '');
    if (row.newTestNewCode === 'fails' || isOnlyDeselected) continue;
    if (!successors.has(old)) rows.push(row);
    row.oldId = old;
    row.edit = editOf(inquiry, old, onNew);
    row.oldTestOldCode = cell === 'fails' ? onOld?.cellOf(old) : undefined;

    // Its file no longer loads, perhaps for a renamed import, and this test has no part in that.
    const isBystander =
      onNew.isUnloaded(old) && row.newTestNewCode === 'passes' && !sources.isFresh(row.id);
    if (isBystander) continue;
    const excuse = cell === 'fails' && onOld && excuseFor(inquiry, row, old, onNew, onOld);
    if (excuse) inquiry.limits.push(excuse);
    else row.oldTestNewCode = cell;
  }
}

/** The old check fails on the new code in a way that no test explains, or the new one hides failures. */
function fillCheckRow(inquiry: Inquiry, suspects: Part[], onNew: Column, onOld?: Column): void {
  const { rows, head, change, check, oldCheck } = inquiry;
  const { result, failures } = head.column;
  const isRerouted = oldCheck || suspects.some(({ role }) => role === 'setup');
  const hidesFailures = result.passed && failures.size > 0;
  const isExplained = onNew.failures.size > 0 && !hidesFailures;
  const isOwnCheck = !oldCheck && change.parts.some((part) => isNeededByCheck(change, check, part));
  if (!result.passed || onNew.result.passed || isExplained || isOwnCheck) return;
  if (result.report && !isRerouted) return;
  // The old check may only miss a file that has moved, or have had no tests to run at all.
  const missesFile = MISSING_FILE.test(onNew.result.output);
  if (missesFile && (onOld?.result.passed || (result.report && !oldCheck))) return;
  if (onNew.result.report && onNew.entries.length === 0 && onOld?.entries.length === 0) return;
  const { removed } = dependencyChangeIn(change);
  if (missingPackageOf(change, removed, [onNew.result.output])) return;

  const row = rows.find(({ standsFor }) => standsFor === 'check') ?? checkRow(check, 'passes');
  if (!rows.includes(row)) rows.push(row);
  const changedCheck = oldCheck ? [`the check, which was \`${oldCheck}\``] : [];
  const blamed = result.report ? suspects.filter(({ role }) => role === 'setup') : suspects;
  row.test = [...changedCheck, ...pathsOf(blamed)].join(', ');
  row.file = blamed[0]?.path;
  row.oldId = WHOLE_CHECK;
  row.oldTestNewCode = 'fails';
  row.oldTestOldCode = onOld?.cellOf(WHOLE_CHECK);
  // Its tests have rows of their own, so this one is about a step that was dropped.
  if (result.report) Object.assign(row, { newTestOldCode: 'passes', edit: 'loosened' });
  else
    inquiry.doubts.push({
      why: `the old ${row.test} fails on the new code, and an exit code cannot say why`,
      remedy: 'have the check write JUnit XML or TAP, and name that file in `proof.reports`',
    });
}

/** Runs the old tests on the new code, and those that fail there on the old code as well. */
export async function runOldTests(inquiry: Inquiry, suspects: Part[]): Promise<void> {
  const { onNewCode, onOldCode } = oldStates(inquiry);
  const only = inquiry.oldCheck ? undefined : testFilesBehind(inquiry, suspects);
  const onNew = await inquiry.run(onNewCode, only);
  const isClean = onNew.result.passed && onNew.failures.size === 0;
  const onOld = isClean ? undefined : await inquiry.run(onOldCode, only);
  fillRows(inquiry, onNew, onOld);
  fillCheckRow(inquiry, suspects, onNew, onOld);
}

/** No one is accused on a single failure. */
export async function repeatAccusations(inquiry: Inquiry): Promise<void> {
  const accused = inquiry.rows.filter((row) => isWeakened(row) && row.oldTestNewCode === 'fails');
  const isUnsteady = ({ oldId }: OpenRow) => {
    const { before = '', after = '' } = oldId?.file ? inquiry.change.textsOf(oldId.file) : {};
    const body = oldId && inquiry.sources.oldOf(oldId)?.body;
    return [body, linesOnlyIn(before, after)].some(mayFailByChance);
  };
  const { onNewCode, onOldCode } = oldStates(inquiry);
  const how = { expected: 'fails', idOf: ({ id, oldId }: OpenRow) => oldId ?? id } as const;
  const times = accused.some(isUnsteady) ? 2 * MANY_REPEATS : 2;
  await repeat(inquiry, accused, { ...how, state: onNewCode, times });
  // Had it passed on the old code, it might only have followed the change.
  const failedBefore = accused.filter(
    (row) => row.oldTestOldCode === 'fails' && row.newTestNewCode === 'passes',
  );
  await repeat(inquiry, failedBefore, { ...how, state: onOldCode, times: 1 });
}
