import { join } from 'node:path';
import { relativePath } from '../../io/files.ts';
import { buildCommandOf, missesProducts, newerSource, productsOf } from '../build.ts';
import { isCodePart, pathsOf } from '../change.ts';
import { type Column, columnOf, failingFiles } from '../column.ts';
import type { CopyRunOptions, Preparation, ProjectCopy } from '../copy.ts';
import type { Question } from '../question.ts';
import { type CheckResult, runCheck } from '../run-check.ts';

/** A run in the copy, with how its state was prepared. */
interface CopyColumn extends Column {
  preparation: Preparation;
  written: string[];
  failedBuild?: CheckResult;
}

/** The new tests on the new code. */
export interface HeadRun {
  column: Column;
  /** The same in the copy. A failure there counts only for a test that passes in this one. */
  control?: CopyColumn;
  /** Keys of tests that both passed and failed. */
  flaky: string[];
  /** Why it may not be about the source as it is. */
  staleBuild?: string;
}

const isGreen = ({ result, failures, entries }: Column): boolean =>
  result.passed &&
  failures.size === 0 &&
  (!result.report || entries.some(({ cell }) => cell === 'passes'));

const passes = ({ entries }: Column): number =>
  entries.filter(({ cell }) => cell === 'passes').length;

const isBetter = (one: Column, other: Column): boolean =>
  !isGreen(other) && (isGreen(one) || passes(one) > passes(other));

async function inProject({ check, root, options }: Question, only?: string[]): Promise<Column> {
  options.onRun?.('The check, in the project');
  return columnOf(
    await runCheck(check, root, { ...options, only, reports: options.settings.reports }),
  );
}

async function inCopy(question: Question, copy: ProjectCopy, how: CopyRunOptions) {
  const { withheld, build } = how;
  const { reports } = question.options.settings;
  question.options.onRun?.(`The check${build ? `, after \`${build}\`` : ''}`);
  const { result, ...rest } = await copy.run(question.check, new Map(), { ...how, reports });
  return { ...columnOf(result), ...rest, preparation: { withheld, build } } satisfies CopyColumn;
}

/** Tests that fail in the copy, pass in the project, and then pass in the copy too. */
async function flakyAmong(question: Question, copy: ProjectCopy, first: CopyColumn, real: Column) {
  const doubted = first.entries.filter((test) => test.cell === 'fails');
  if (doubted.length === 0) return [];
  const how = { ...first.preparation, only: failingFiles(first), again: true };
  const second = await inCopy(question, copy, how);
  const hasPassed = doubted.filter((test) => second.cellOf(test) === 'passes');
  const hasFailed = real.entries.filter(
    (test) => test.cell === 'fails' && first.cellOf(test) === 'passes',
  );
  return [...hasPassed, ...hasFailed].map(({ key }) => key);
}

function staleBuildOf({ root, change }: Question, copy: ProjectCopy, products: string[]) {
  const sources = pathsOf(change.parts.filter(isCodePart)).map((path) => join(root, path));
  const newer = newerSource(copy.store.root, products, sources);
  return newer && `${products.join(', ')}, which is older than ${relativePath(root, newer)}`;
}

/** Whether the base builds, which makes a failed build the change's own fault. */
async function baseBuilds({ change }: Question, copy: ProjectCopy, how: Preparation) {
  const { withheld, build = '' } = how;
  return (await copy.run(build, change.versions(change.parts), { withheld })).result.passed;
}

/** Only the project itself can fail a change: the copy, or chance, may be at fault. */
async function confirmedInProject(question: Question, copy: ProjectCopy, control: CopyColumn) {
  if (isGreen(control)) return { column: control, flaky: [] };
  const only = failingFiles(control);
  const again = await inProject(question, only);
  const repeats = [...control.failures.keys()].every((key) => again.failures.has(key));
  if (only && repeats) return { column: control, flaky: [] };
  const real = only ? await inProject(question) : again;
  return { column: real, flaky: repeats ? [] : await flakyAmong(question, copy, control, real) };
}

/**
 * The first run is in the copy, and without anything that was built from the changed code. If it
 * passes, that is the result, and it shows that the copy works. If not, the cause may be a missing
 * build, the copy itself or chance, and each is ruled out before the change is blamed.
 */
export async function runOnHead(question: Question): Promise<HeadRun> {
  const { copy, change, root, options, oldCheck, known } = question;
  if (!copy || (change.parts.length === 0 && !oldCheck))
    return { column: known ? columnOf(known) : await inProject(question), flaky: [] };

  const withheld = productsOf(copy, root, pathsOf(change.parts.filter(isCodePart)));
  let control: CopyColumn = await inCopy(question, copy, { withheld });
  if (isGreen(control)) return { column: control, control, flaky: [] };

  const needsBuild =
    withheld.length > 0 || options.settings.build || missesProducts(control.result);
  const build = needsBuild ? buildCommandOf(root, options.settings) : undefined;
  const built = build ? await inCopy(question, copy, { withheld, build }) : undefined;
  if (built?.failedBuild && (await baseBuilds(question, copy, built.preparation)))
    return { column: columnOf(built.failedBuild), flaky: [] };
  if (built && isBetter(built, control)) control = built;
  if (isGreen(control)) return { column: control, control, flaky: [] };

  const onOldBuild = withheld.length > 0 && (await inCopy(question, copy, {}));
  const needsOldBuild = onOldBuild && isBetter(onOldBuild, control);
  // What passes only on an old build fails on the source as it is.
  if (needsOldBuild && built && !built.failedBuild)
    return { column: built, control: built, flaky: [] };
  if (needsOldBuild) control = onOldBuild;
  const mayReadOldBuild = needsOldBuild || (withheld.length > 0 && passes(control) === 0);
  const staleBuild = mayReadOldBuild ? staleBuildOf(question, copy, withheld) : undefined;
  return { ...(await confirmedInProject(question, copy, control)), control, staleBuild };
}
