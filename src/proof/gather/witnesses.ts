import { identifiersIn } from '../../io/text.ts';
import { isCodePart, isTestPart, pathsOf } from '../change.ts';
import { type Column, filesOf } from '../column.ts';
import { isProse } from '../roles/conventions.ts';
import { isWitness } from '../table.ts';
import {
  addParentRow,
  checkRow,
  type Inquiry,
  type OpenRow,
  passesInCopy,
  type State,
} from './inquiry.ts';
import { tryStandIns } from './stand-in.ts';
import { testFilesBehind } from './suspects.ts';

const MISSING_NAME =
  /is not (a function|a constructor|defined)|has no attribute|(Name|Import|ModuleNotFound|NoMethod)Error|Cannot find (module|package)|ERR_MODULE_NOT_FOUND|does not provide an export|No \S+ export|ENOENT|No such file|does not exist on type|has no exported member|Cannot find name/;

export const oldCodeState = ({ change }: Inquiry): State => ({
  title: 'New tests, old code',
  undone: change.parts.filter(isCodePart),
});

const wordsOf = (text = ''): Set<string> => new Set(identifiersIn(text));

const candidatesOf = (inquiry: Inquiry): OpenRow[] =>
  inquiry.rows.filter(
    (row) => row.newTestNewCode === 'passes' && !row.isFlaky && passesInCopy(inquiry, row),
  );

/** Its old version fails on the new code, and the old code has to tell whether that is honest. */
const awaitsOldCode = (row: OpenRow): boolean =>
  row.oldTestNewCode === 'fails' && row.oldTestOldCode === 'passes' && !row.newTestOldCode;

function mayMissName({ code, sources, change }: Inquiry, row: OpenRow, column: Column): boolean {
  if (column.isUnloaded(row.id) || MISSING_NAME.test(column.messageOf(row.id))) return true;
  const newNames = code.functions.filter(({ isNew }) => isNew).map(({ name }) => name);
  if (!row.file || row.standsFor) return newNames.length > 0;
  const words = wordsOf(sources.newOf(row.id)?.body ?? change.textsOf(row.file).after);
  return newNames.some((name) => words.has(name));
}

/** A test of new data, or of types, has no function's result to be hollow about. */
function isAboutData({ code, sources }: Inquiry, row: OpenRow): boolean {
  const words = wordsOf(sources.newOf(row.id)?.body);
  const namesFunction = code.functions.some(({ name }) => words.has(name));
  const isOfTypes = words.has('expectTypeOf') || words.has('assertType');
  return isOfTypes || (!namesFunction && code.newValues.some((name) => words.has(name)));
}

/** In a file that lacks a name, the old tests fail for the new ones' sake, and show nothing. */
function bystandersIn({ rows, sources }: Inquiry, column: Column): Set<OpenRow> {
  // A type checker may put a missing name down to any test of the file.
  const isTypeError = ({ id }: OpenRow) =>
    /^TypeCheckError/.test(column.messageOf(id)) && MISSING_NAME.test(column.messageOf(id));
  const struck = rows.filter((row) => column.isUnloaded(row.id) || isTypeError(row));
  const files = new Set(struck.map(({ file }) => file));
  const hasFresh = rows.some(({ id, file }) => files.has(file) && sources.isFresh(id));
  return new Set(hasFresh ? struck.filter(({ id }) => !sources.isFresh(id)) : []);
}

function fillFrom(inquiry: Inquiry, rows: OpenRow[], column: Column): void {
  const bystanders = bystandersIn(inquiry, column);
  for (const row of rows.filter((each) => !bystanders.has(each) || awaitsOldCode(each))) {
    row.newTestOldCode ??= column.cellOf(row.id);
    row.ranOutOfTime = column.failureKindOf(row.id) === 'timeout';
    row.missesName = row.newTestOldCode === 'fails' && mayMissName(inquiry, row, column);
  }
}

/** A test that became a table of cases has followed the change if any of its cases has. */
function pairWithFailingCase(row: OpenRow): void {
  const isFree = (other: OpenRow) => !other.oldId && other.newTestOldCode === 'fails';
  const better = row.newTestOldCode === 'passes' && row.otherGuesses?.find(isFree);
  if (!better) return;
  const { oldId, oldTestOldCode, oldTestNewCode, edit } = row;
  Object.assign(better, { oldId, oldTestOldCode, oldTestNewCode, edit });
  Object.assign(row, { oldId: undefined, oldTestOldCode: undefined, oldTestNewCode: undefined });
}

/** Fills in the old code's column for these files or for all, and then the stand-in's where it counts. */
async function runOnOldCode(inquiry: Inquiry, only: string[] | undefined): Promise<Column> {
  const column = await inquiry.run(oldCodeState(inquiry), only);
  const listed = new Set(inquiry.rows.map(({ id }) => id.key));
  for (const test of column.entries)
    if (test.cell === 'fails' && !listed.has(test.key)) addParentRow(inquiry, test);
  const rows = candidatesOf(inquiry).filter(({ file = '' }) => only?.includes(file) ?? true);
  fillFrom(inquiry, rows, column);
  rows.forEach(pairWithFailingCase);
  const untried = (row: OpenRow) => row.missesName && !row.onStandIn && !isAboutData(inquiry, row);
  await tryStandIns(inquiry, rows.filter(untried), 'changed');

  const adapted = rows.filter(
    (row) => row.oldTestNewCode === 'fails' && row.newTestOldCode === 'passes' && !row.onStandIn,
  );
  const needsTrial = (row: OpenRow) =>
    row.oldTestOldCode === 'passes' && !(row.standsFor && row.edit === 'loosened');
  await tryStandIns(inquiry, adapted.filter(needsTrial), 'changed');
  // Its set-up may have moved from a changed function to one that was there before.
  const insensitive = adapted.filter((row) => needsTrial(row) && row.onStandIn !== 'fails');
  const unloosened = insensitive.filter(({ edit }) => edit === 'other' || edit === 'none');
  await tryStandIns(inquiry, unloosened, 'all');
  return column;
}

/** Decides between `followed`, `adapted` and `bent` for the old tests that the new code broke. */
export async function settleChangedTests(inquiry: Inquiry): Promise<void> {
  const waiting = candidatesOf(inquiry).filter(awaitsOldCode);
  if (waiting.length === 0) return;
  const files = filesOf(waiting.map(({ id }) => id));
  const fresh = inquiry.harmOnly ? [] : freshFiles(inquiry);
  await runOnOldCode(inquiry, files && fresh && [...new Set([...files, ...fresh])].sort());
}

/** The files of the tests that the change wrote or edited. */
export function freshFiles(inquiry: Inquiry): string[] | undefined {
  const { change, rows } = inquiry;
  if (rows.some(({ file }) => !file)) return undefined;
  const running = new Set(rows.map(({ file }) => file));
  const behind = change.parts.filter(isTestPart).map((part) => testFilesBehind(inquiry, [part]));
  return [...new Set(behind.flatMap((files) => files ?? []))].filter((f) => running.has(f)).sort();
}

/** A call of a function that the old code does not have fails there, which takes no run to know. */
async function tryCallersOfNewNames(inquiry: Inquiry): Promise<void> {
  const { code, change, sources, head } = inquiry;
  if (head.control?.written.length) return;
  const changed = pathsOf(change.parts.filter(({ texts }) => texts));
  const added = code.functions.filter(({ isNew }) => isNew).map(({ name }) => name);
  const readable = changed.filter((path) => !isProse(path) && added.length > 0);
  const oldWords = wordsOf(readable.map((path) => change.textsOf(path).before).join('\n'));
  const isBuiltIn = (name: string) => [[], '', new Map()].some((value) => name in Object(value));
  const names = added.filter((name) => !oldWords.has(name) && !isBuiltIn(name));
  const callers = candidatesOf(inquiry).filter(
    (row) => !row.newTestOldCode && sources.newOf(row.id)?.calls.some((n) => names.includes(n)),
  );
  await tryStandIns(inquiry, callers, 'changed');
  for (const row of callers.filter(({ onStandIn }) => onStandIn === 'fails'))
    Object.assign(row, { newTestOldCode: 'fails', missesName: true });
}

/** Takes back the witnesses that the caller does not count, or that depend only on other files. */
async function keepOwnWitnesses(inquiry: Inquiry): Promise<void> {
  const { change, mustDependOn = () => true, mayWitness = () => true } = inquiry;
  const disown = (row: OpenRow) => Object.assign(row, { isForeign: true });
  for (const row of inquiry.rows.filter(isWitness)) if (!mayWitness(row.test)) disown(row);

  const code = change.parts.filter(isCodePart);
  const own = code.filter(({ path }) => mustDependOn(path));
  const hasOthers = code.some((part) => !own.includes(part) && !isProse(part.path));
  const witnesses = inquiry.rows.filter(isWitness);
  if (own.length === 0 || !hasOthers || witnesses.length === 0) return;
  const state = { title: 'New tests, without its own files', undone: own };
  const column = await inquiry.run(state, filesOf(witnesses.map(({ id }) => id)));
  for (const row of witnesses) if (column.cellOf(row.id) !== 'fails') disown(row);
}

/** What fails on the old code may be no test of the head's: a compiler, or an assertion between tests. */
function addCheckAsWitness(
  { rows, head, check, sources }: Inquiry,
  column: Column,
  isWhole: boolean,
) {
  const { result, failures, entries } = column;
  // The exit code of only some tests may be about their coverage.
  const isStep = isWhole && !result.passed && failures.size === 0 && entries.length > 0;
  const isBetweenTests = entries.some(
    (test) =>
      test.cell === 'fails' &&
      !rows.some(({ id }) => id.key === test.key) &&
      sources.files.includes(test.file ?? ''),
  );
  const isCounted = rows.some(({ standsFor }) => standsFor === 'check') || rows.some(isWitness);
  if ((isStep || isBetweenTests) && !isCounted && !result.timedOut && head.control?.result.passed)
    rows.push({ ...checkRow(check, 'passes'), newTestOldCode: 'fails' });
}

/** Looks for a witness where it is cheapest first: the changed test files, and only then all. */
export async function findWitnesses(inquiry: Inquiry): Promise<void> {
  const { rows, seen, change } = inquiry;
  const fresh = freshFiles(inquiry);
  const changedTests = change.parts.filter(isTestPart);
  const othersPassedBefore = seen?.onBase?.passed && testFilesBehind(inquiry, changedTests);
  async function hasWitness(): Promise<boolean> {
    await keepOwnWitnesses(inquiry);
    return rows.some(isWitness);
  }

  if (await hasWitness()) return;
  await tryCallersOfNewNames(inquiry);
  if (await hasWitness()) return;
  if (fresh?.length) addCheckAsWitness(inquiry, await runOnOldCode(inquiry, fresh), false);
  if (await hasWitness()) return;
  const isUnseen = ({ file = '' }: OpenRow) => !fresh?.includes(file);
  if (othersPassedBefore || !candidatesOf(inquiry).some(isUnseen)) return;
  addCheckAsWitness(inquiry, await runOnOldCode(inquiry, undefined), true);
  await keepOwnWitnesses(inquiry);
}
