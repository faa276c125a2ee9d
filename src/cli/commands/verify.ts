import { count } from '../../io/text.ts';
import { tasksOf } from '../../work/catalog/contents.ts';
import type { Work } from '../../work/catalog/layouts.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { findPhase } from '../../work/documents/task-list.ts';
import { listOf } from '../../work/evidence/grade.ts';
import {
  isRefused,
  type Regrading,
  type Verification,
  verify,
} from '../../work/evidence/verify.ts';
import { branchPoint, verifyBranch, workOnBranch } from '../../work/evidence/verify-branch.ts';
import { failureText } from '../../work/evidence/wording.ts';
import { type Call, command, type Outcome, type Paint } from '../command.ts';
import { proofOptions, timeoutOption } from '../work-options.ts';

const options = {
  phase: { value: 'number', help: 'Only this phase' },
  all: { help: 'Also run the checks and gates of unfinished work, without ticking them' },
  skip: {
    value: 'command',
    repeatable: true,
    help: 'Leave out this command, and report it as skipped',
  },
  base: {
    value: 'ref',
    help: 'For CI: judge the branch by its history since this ref, record nothing, and fail on a claim that does not hold',
  },
  ...timeoutOption,
} as const;

type Findings = Verification & { weakened?: string[] };

const isOverclaimed = ({ claimed, standing }: Regrading) =>
  claimed === 'proven' && standing !== 'proven';

function standingLine(regrading: Regrading): string {
  const { id, standing, why } = regrading;
  if (isRefused(regrading)) return `${id} does not hold: ${why}`;
  if (isOverclaimed(regrading)) return `${id} was recorded as proven, but is only checked: ${why}`;
  return standing === 'proven' ? `${id} is proven.` : `${id} is checked: ${why}`;
}

function linesOf({ results, standings, skipped, manual, weakened = [] }: Findings, paint: Paint) {
  const failures = results.filter(({ passed }) => !passed);
  return [
    ...failures.map(
      (run) => `${paint('red', `Failed: ${run.ids.join(', ')}`)}\n${failureText(run)}`,
    ),
    ...standings.map(standingLine),
    ...(weakened.length > 0
      ? [paint('red', `The branch weakens the judge: ${listOf(weakened)}.`)]
      : []),
    ...skipped.map((check) => `Skipped: ${check}`),
    ...manual.map(
      ({ id, text }) => `No command: ${text}. Once it holds, run \`workflow task done ${id}\`.`,
    ),
    results.length > 0
      ? `${results.length - failures.length} of ${count(results.length, 'command')} passed.`
      : 'Nothing was run: no finished task or phase has a check.',
  ];
}

async function verifyOne(
  work: Work,
  call: Call<typeof options>,
  point?: string,
): Promise<Findings> {
  const { phase, all, skip = [] } = call.options;
  const list = tasksOf(work);
  const settings = {
    ...(await proofOptions(call)),
    phase: phase ? findPhase(list, phase) : undefined,
    all,
    skip,
    onStart: (check: string, position: number, total: number) =>
      call.progress(`[${position}/${total}] ${check}`),
  };
  return point ? verifyBranch(work, point, settings) : verify(work, list, settings);
}

async function run(call: Call<typeof options>): Promise<Outcome> {
  const { host, args, paint } = call;
  const { base } = call.options;
  const point = base === undefined ? undefined : branchPoint(workRoot(host), base);
  const works =
    point && !args[0] ? workOnBranch(workRoot(host), point) : [selectWork(host, args[0])];
  const found: Findings[] = [];
  const text: string[] = [];
  for (const work of works) {
    const findings = await verifyOne(work, call, point);
    found.push(findings);
    text.push(...(works.length > 1 ? [paint('bold', work.name)] : []), ...linesOf(findings, paint));
  }
  const json = {
    results: found.flatMap(({ results }) => results),
    standings: found.flatMap(({ standings }) => standings),
    weakened: found.flatMap(({ weakened = [] }) => weakened),
    skipped: found.flatMap(({ skipped }) => skipped),
    manual: found.flatMap(({ manual }) => manual.map(({ id }) => id)),
  };
  const failed =
    json.results.some(({ passed }) => !passed) ||
    json.weakened.length > 0 ||
    json.standings.some((each) => isRefused(each) || (point && isOverclaimed(each)));
  return {
    json,
    text: text.join('\n') || `Nothing was run: no task list changed since ${base}.`,
    failed,
  };
}

export const commands = [
  command({
    name: 'verify',
    args: '[name or path]',
    summary:
      'Run the checks of done tasks and the gates of finished phases again, and grade each task anew',
    options,
    run,
  }),
];
