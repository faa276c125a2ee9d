import { pathsOf } from '../change.ts';
import { type Column, filesOf } from '../column.ts';
import { withMarksFolder } from '../marks.ts';
import { isCode } from '../roles/conventions.ts';
import { isWitness } from '../table.ts';
import { type Inquiry, type OpenRow, passesInCopy } from './inquiry.ts';
import { linesOnlyIn, MANY_REPEATS, mayPassByChance, repeat, usesChance } from './repeats.ts';
import { standInState } from './stand-in.ts';
import { freshFiles, oldCodeState } from './witnesses.ts';

const ON_HEAD = { title: 'New tests, new code' };

function areAllUnsteady({ change, sources }: Inquiry, rows: OpenRow[]): boolean {
  if (rows.length === 0) return true;
  const paths = pathsOf(change.parts.filter(({ path, texts }) => texts && isCode(path)));
  const added = paths.map(change.textsOf).map(({ before, after }) => linesOnlyIn(after, before));
  const textOf = ({ file, id }: OpenRow) =>
    file && !paths.includes(file) ? change.textsOf(file).after : sources.newOf(id)?.body;
  return added.some(usesChance) || rows.map(textOf).every(mayPassByChance);
}

/** `second` is another run on the head. A witness that might pass by chance gets several more. */
async function repeatWitnesses(inquiry: Inquiry, witnesses: OpenRow[], second: Column) {
  const hasRun = (row: OpenRow) => !second.isUnloaded(row.id) && second.cellOf(row.id) !== 'absent';
  const failed = witnesses.filter((row) => hasRun(row) && second.cellOf(row.id) === 'fails');
  // The probes may be at fault, so a failure under them only asks for more runs.
  const isDoubted = failed.length > 0 || areAllUnsteady(inquiry, witnesses);
  const times = isDoubted ? MANY_REPEATS : Number(!witnesses.every(hasRun));
  await repeat(inquiry, witnesses, { state: ON_HEAD, times, expected: 'passes' });
  await repeatFailures(inquiry, witnesses, isDoubted);
}

/** A test that the change wrote for itself, or that was seen to fail before, has not failed by accident. */
function failedForCause({ sources, seen }: Inquiry, row: OpenRow): boolean {
  const failedBefore = seen?.onBase?.failing?.includes(row.test);
  return !row.ranOutOfTime && Boolean(row.standsFor || failedBefore || sources.isFresh(row.id));
}

/** On a busy machine any test can fail once, which must not make it a witness. */
async function repeatFailures(inquiry: Inquiry, witnesses: OpenRow[], isDoubted: boolean) {
  if (!isDoubted && witnesses.some((row) => failedForCause(inquiry, row))) return;
  const needsMore = isDoubted || witnesses.some(({ ranOutOfTime }) => ranOutOfTime);
  const how = { times: needsMore ? MANY_REPEATS / 2 : 1, expected: 'fails' } as const;
  const [standIn, ...others] = inquiry.code.standIns('changed');
  const onStandIn = witnesses.filter((row) => row.onStandIn && others.length === 0);
  await repeat(inquiry, onStandIn, { ...how, state: standInState(standIn) });
  const onOldCode = witnesses.filter((row) => !row.onStandIn);
  await repeat(inquiry, onOldCode, { ...how, state: oldCodeState(inquiry) });
}

/** Whether a run with probes went as the plain one did, so that a missing mark means something. */
function ranAsBefore(inquiry: Inquiry, column: Column): boolean {
  const passing = inquiry.rows.filter((row) => row.newTestNewCode === 'passes');
  return passing.every((row) => passesInCopy(inquiry, row) && column.cellOf(row.id) === 'passes');
}

function reportUntested(inquiry: Inquiry, marks: string, column: Column): void {
  const { code, rows, findings, limits, check } = inquiry;
  const missed = code.notEntered(marks);
  const leftNoMark = missed.length === code.functions.length;
  const wasEntered = rows.some(({ onStandIn }) => onStandIn === 'fails');
  if (missed.length === 0) return;
  if (!ranAsBefore(inquiry, column) || (leftNoMark && wasEntered)) {
    limits.push('Which functions the tests enter could not be told: not all ran with probes.');
    return;
  }
  for (const { name, path, line } of missed) {
    const message = `No test of \`${check}\` enters ${name}.`;
    findings.push({ kind: 'untested', message, file: path, line });
  }
}

/**
 * Runs the witnesses once more, with a probe in each changed function. That one run shows both
 * that they pass again and what they enter. The other tests run only if some function was missed.
 */
export async function confirm(inquiry: Inquiry): Promise<void> {
  const { code, rows, options } = inquiry;
  const witnesses = rows.filter(isWitness);
  if (witnesses.length === 0 && code.functions.length === 0) return;
  await withMarksFolder(options.env, async (marks) => {
    const state = {
      title: 'New tests, to see which changed functions they call',
      rewrite: code.withProbes(marks),
    };
    const [own, fresh] = [filesOf(witnesses.map(({ id }) => id)), freshFiles(inquiry)];
    const near = own && fresh && [...new Set([...own, ...fresh])].sort();
    const only = near?.length ? near : undefined;
    const first = await inquiry.run(state, only, true);
    await repeatWitnesses(inquiry, witnesses, first);

    const sawAll = !only || rows.every(({ file = '' }) => only.includes(file));
    const needsAll = !sawAll && first.entries.length > 0 && code.notEntered(marks).length > 0;
    const title = 'All tests, to see which changed functions they call';
    const last = needsAll ? await inquiry.run({ ...state, title }, undefined, true) : first;
    reportUntested(inquiry, marks, last);
  });
}
