import { lightSnapshot } from '../../git/snapshots/large-files.ts';
import { openStore } from '../../git/snapshots/store.ts';
import { differences, isWhole } from '../../git/snapshots/trees.ts';
import { protectFromGc } from '../../git/snapshots/upkeep.ts';
import { count } from '../../io/text.ts';
import { type ProjectCopy, withCopy } from '../../proof/copy.ts';
import type { Finding } from '../../proof/finding.ts';
import type { Verdict } from '../../proof/question.ts';
import { eitherMayBeWrong, failureText, findingLines } from '../../proof/wording.ts';
import type { TaskList } from '../documents/task-list.ts';
import { MAX_REPAIRS } from '../evidence/complete.ts';
import { type GateOptions, type GateRun, harmSince, runGate } from '../evidence/gate.ts';
import { evidenceOf } from '../evidence/read.ts';
import { noLongerHolds, verify } from '../evidence/verify.ts';
import { type Agenda, layersOf, waivedCommands } from './agenda.ts';
import { type Drive, type Step, stepOf } from './drive.ts';
import { saveRun } from './run.ts';
import { pathsOf } from './task-paths.ts';

const WAIVE = "`workflow next --skip '<command>'` goes on without a gate or detected command";

/** Asks for a repair, and after the last one for the person. */
export function repairStep({ work, run, host }: Drive, causes: string[], advice?: string): Step {
  const store = openStore(work.root, host.env);
  run.beforeRepairs ??= store && lightSnapshot(store);
  if (store && run.beforeRepairs) protectFromGc(store, run.beforeRepairs);
  run.repairs += 1;
  const left = MAX_REPAIRS + 1 - run.repairs;
  if (left <= 0)
    return stepOf(
      'question',
      ...causes,
      `This still fails after ${MAX_REPAIRS} repairs. Stop, and ask the user how to go on.`,
      `If they agree, ${WAIVE}.`,
    );
  return stepOf(
    'repair',
    ...causes,
    `Fix the cause, then run \`workflow next\`. ${count(left, 'repair')} left.`,
    advice ?? `Only if it failed before this work too: ${WAIVE}, and the report says so.`,
  );
}

/** What repairs changed belongs in the commit, whichever task's files it is in. */
function keepRepairs({ run }: Drive, copy: ProjectCopy | undefined): void {
  if (copy && run.beforeRepairs && isWhole(copy.store, run.beforeRepairs, copy.tree)) {
    const changed = differences(copy.store, run.beforeRepairs, lightSnapshot(copy.store));
    run.repaired.push(...changed.map(({ path }) => path));
  }
  run.beforeRepairs = undefined;
}

const gateOptionsOf = ({ proof, run, justPassed, testChange }: Drive): GateOptions => ({
  ...proof,
  known: justPassed,
  excuses: [...(run.excuses ?? []), ...(testChange ? [{ reason: testChange }] : [])],
});

/** Runs the gates that are due, and the checks of the phase's tasks: at the end, of all. */
function verifyPhase(drive: Drive, list: TaskList, agenda: Agenda, copy?: ProjectCopy) {
  const { toClose, doubted, blocked, scope, isAtEnd } = agenda;
  const done = isAtEnd ? scope.tasks : [...toClose, ...doubted];
  // A blocked task's failing test would be put down to those that share its check.
  const tasks = blocked.length > 0 ? [] : done.filter(({ kind }) => kind === 'task');
  const gates = toClose.filter(({ kind }) => kind === 'gate');
  return verify(
    { work: drive.work, list, copy },
    {
      ...gateOptionsOf(drive),
      includes: (box) => tasks.includes(box) || gates.includes(box),
      regrades: (task) => doubted.includes(task),
      skip: [],
      onStart: (command) => drive.progress(`Running ${command}`),
    },
  );
}

/** Runs the project's own commands. One that has just run as a task's check is only graded. */
async function runLayers(drive: Drive, agenda: Agenda, ran: GateRun[], copy?: ProjectCopy) {
  const { work, run } = drive;
  const closing = agenda.toClose.filter(({ kind }) => kind === 'task');
  const tasks = closing.length > 0 ? closing : agenda.scope.tasks.filter(({ done }) => done);
  const runs: GateRun[] = [];
  for (const { command, isSkipped } of layersOf(work, run)) {
    const earlier = [...ran, ...runs].find(({ result }) => result.command === command);
    if (isSkipped || earlier?.verdict || earlier?.passes === false) continue;
    if (!earlier) drive.progress(`Running ${command}`);
    const options = { ...gateOptionsOf(drive), ...(earlier && { known: earlier.result }) };
    runs.push(await runGate(command, { work, tasks, copy }, options));
  }
  return runs;
}

const isWeakening = ({ kind }: Finding): boolean => kind === 'bent' || kind === 'dropped';

/**
 * A test that this run added is not among those that the phase began with, so a repair could drop
 * it unseen. The repairs are therefore graded by themselves too.
 */
async function gradeRepairs(drive: Drive, runs: GateRun[], copy?: ProjectCopy): Promise<Verdict[]> {
  const { work, run } = drive;
  const verdicts: Verdict[] = [];
  if (!copy || !run.beforeRepairs || !isWhole(copy.store, run.beforeRepairs, copy.tree))
    return verdicts;
  const suites = runs.filter(({ verdict, passes }) => verdict && passes);
  for (const { result: known, verdict: ofPhase } of suites) {
    // Seen from before the repair, an old test that rightly follows the new behaviour looks bent.
    const explained = ofPhase?.findings.map(({ test }) => test) ?? [];
    const verdict = await harmSince(run.beforeRepairs, { work, copy, known }, gateOptionsOf(drive));
    const findings = verdict.findings.filter((f) => isWeakening(f) && !explained.includes(f.test));
    if (findings.length > 0) verdicts.push({ ...verdict, findings });
  }
  return verdicts;
}

/** Keeps for the report what the gates found and no task has said, and what was excused. */
function noteFindings(drive: Drive, list: TaskList, verdicts: Verdict[]): void {
  const { work, run, testChange, notes } = drive;
  const ofTasks = list.tasks.flatMap((task) => evidenceOf(work, task)?.proof?.findings ?? []);
  const keyOf = ({ kind, test }: Finding) => `${kind} ${test}`;
  const all = verdicts.flatMap(({ findings }) => findings);
  const stillHolds = (old: Finding) =>
    old.kind !== 'already-failing' || verdicts.length === 0 || all.map(keyOf).includes(keyOf(old));
  const kept = (run.findings ?? []).filter(stillHolds);
  const said = new Set([...ofTasks, ...kept].map(keyOf));
  const news = all.filter((finding) => !said.has(keyOf(finding)) && said.add(keyOf(finding)));
  run.findings = [...kept, ...news];
  notes.push(...findingLines(news));

  const tests = news.filter(isWeakening).flatMap(({ test }) => test ?? []);
  if (testChange && tests.length > 0) {
    run.excuses = [...(run.excuses ?? []), { reason: testChange, tests }];
    run.uncommittedReasons = [...(run.uncommittedReasons ?? []), testChange];
  }
}

async function obstacleIn(drive: Drive, list: TaskList, agenda: Agenda, copy?: ProjectCopy) {
  const { work, run, notes } = drive;
  const { runs, standings, manual } = await verifyPhase(drive, list, agenda, copy);
  const layers = await runLayers(drive, agenda, runs, copy);
  for (const { result } of [...runs, ...layers])
    run.results[result.command] = { passed: result.passed, output: result.output };
  run.waived = [...new Set(waivedCommands(work, run))];
  // The report must know these results, whenever this process ends.
  saveRun(work, run);

  const binding = agenda.blocked.length > 0 ? runs : [...runs, ...layers];
  const failures = binding.filter(({ passes }) => !passes).map(({ result }) => failureText(result));
  const lapsed = standings
    .filter(noLongerHolds)
    .map(({ id, why }) => `${id} no longer holds: ${why}`);
  if (failures.length + lapsed.length > 0) return repairStep(drive, [...failures, ...lapsed]);

  const ofPhase = binding.flatMap(({ verdict }) => verdict ?? []);
  const verdicts = [...ofPhase, ...(await gradeRepairs(drive, binding, copy))];
  const refused = verdicts.filter(({ standing }) => standing === 'weakened');
  const causes = refused.flatMap(({ result, findings }) => [
    `\`${result.command}\` passes only because a test was weakened:`,
    ...findingLines(findings.filter(isWeakening)),
  ]);
  if (refused.length > 0) return repairStep(drive, causes, eitherMayBeWrong('workflow next'));

  noteFindings(drive, list, verdicts);
  keepRepairs(drive, copy);
  if (agenda.blocked.length === 0)
    run.repaired.push(...agenda.doubted.flatMap((task) => pathsOf(drive, task)));
  for (const { id, why, claimed, standing } of standings)
    if (claimed === 'proven' && standing !== 'proven')
      notes.push(`${id} is now only checked: ${why}`);

  const [gate] = manual;
  if (!gate) return undefined;
  return stepOf(
    'question',
    `The gate ${gate.id} has no command: ${gate.text}`,
    `See for yourself that it holds, or else ask the user. Then run \`workflow task done ${gate.id}\`.`,
    `If it does not hold: \`workflow task block ${gate.id} '<why>'\`, then \`workflow next\`.`,
  );
}

/** Everything that must hold before a phase is committed. Returns what stands in the way. */
export const passGates = (
  drive: Drive,
  list: TaskList,
  agenda: Agenda,
): Promise<Step | undefined> =>
  withCopy(drive.work.root, drive.proof, (copy) => obstacleIn(drive, list, agenda, copy));
