import { openStore } from '../../git/snapshots/store.ts';
import { differences, snapshot } from '../../git/snapshots/trees.ts';
import { count } from '../../io/text.ts';
import { type CheckResult, runCheck } from '../../proof/run-check.ts';
import type { TaskList } from '../documents/task-list.ts';
import { MAX_REPAIRS } from '../evidence/complete.ts';
import { isRefused, verify } from '../evidence/verify.ts';
import { failureText } from '../evidence/wording.ts';
import { pathsOf } from './commit.ts';
import { type Course, layersOf } from './course.ts';
import { type Drive, type Step, stepOf } from './drive.ts';

/** Asks for a repair, and after the last one for the person. */
export function repairStep({ work, run, host }: Drive, causes: string[]): Step {
  const store = openStore(work.root, host.env);
  run.beforeRepairs ??= store && snapshot(store);
  run.repairs += 1;
  const left = MAX_REPAIRS + 1 - run.repairs;
  const waive = "`workflow next --skip '<command>'` goes on without a gate or detected command";
  if (left <= 0)
    return stepOf(
      'question',
      ...causes,
      `This still fails after ${MAX_REPAIRS} repairs. Stop, and ask the user how to go on.`,
      `If they agree, ${waive}.`,
    );
  return stepOf(
    'repair',
    ...causes,
    `Fix the cause, then run \`workflow next\`. ${count(left, 'repair')} left.`,
    `Only if it failed before this work too: ${waive}, and the report says so.`,
  );
}

/** What repairs changed belongs in the commit, whichever task's files it is in. */
function keepRepairs({ work, run, host }: Drive): void {
  const store = run.beforeRepairs && openStore(work.root, host.env);
  if (!store || !run.beforeRepairs) return;
  run.repaired.push(
    ...differences(store, run.beforeRepairs, snapshot(store)).map(({ path }) => path),
  );
  run.beforeRepairs = undefined;
}

/** Runs the gates that are due, and the checks of the phase's tasks: at the end, of all. */
function verifyPhase(drive: Drive, list: TaskList, course: Course) {
  const { toClose, doubted, blocked, scope, isAtEnd } = course;
  const done = isAtEnd ? scope.tasks : [...toClose, ...doubted];
  // A blocked task's failing test would be put down to those that share its check.
  const tasks = blocked.length > 0 ? [] : done.filter(({ kind }) => kind === 'task');
  const gates = toClose.filter(({ kind }) => kind === 'gate');
  return verify(drive.work, list, {
    ...drive.proof,
    includes: (box) => tasks.includes(box) || gates.includes(box),
    regrades: (task) => doubted.includes(task),
    known: drive.justPassed,
    skip: [],
    onStart: (command) => drive.progress(`Running ${command}`),
  });
}

/** Runs those of the project's own commands that have not just run. */
async function runLayers(drive: Drive, ran: CheckResult[]): Promise<CheckResult[]> {
  const { work, run, proof, justPassed } = drive;
  const results: CheckResult[] = [];
  for (const { command, isSkipped } of layersOf(work, run)) {
    if (isSkipped || [...ran, ...results].some((result) => result.command === command)) continue;
    drive.progress(`Running ${command}`);
    results.push(
      justPassed?.command === command ? justPassed : await runCheck(command, work.root, proof),
    );
  }
  return results;
}

/** Everything that must hold before a phase is committed. Returns what stands in the way. */
export async function passGates(
  drive: Drive,
  list: TaskList,
  course: Course,
): Promise<Step | undefined> {
  const { run, notes } = drive;
  const { results, standings, manual } = await verifyPhase(drive, list, course);
  const layers = await runLayers(drive, results);
  for (const { command, passed, output } of [...results, ...layers])
    run.results[command] = { passed, output };

  const binding = course.blocked.length > 0 ? results : [...results, ...layers];
  const causes = [
    ...binding.filter(({ passed }) => !passed).map(failureText),
    ...standings.filter(isRefused).map(({ id, why }) => `${id} no longer holds: ${why}`),
  ];
  if (causes.length > 0) return repairStep(drive, causes);

  keepRepairs(drive);
  if (course.blocked.length === 0)
    run.repaired.push(...course.doubted.flatMap((task) => pathsOf(drive, task)));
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
