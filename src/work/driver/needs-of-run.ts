import type { Config } from '../../config/schema.ts';
import { findRepository } from '../../git/repository.ts';
import { likelyBuildOf } from '../../proof/build.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import { checksBehind, type Needs } from '../permission/needs.ts';
import { agendaOf, layersOf, waivedCommands } from './agenda.ts';
import { branchToMake } from './branch.ts';
import { commitStrategy, isOn } from './flags.ts';
import type { Run } from './run.ts';

const makesCommits = (work: Work, run: Run): boolean =>
  Boolean(commitStrategy(run.flags) && findRepository(work.root));

/** Adding a worktree runs git's hooks and filters, as making a branch does. */
const changesGit = (work: Work, run: Run): boolean =>
  makesCommits(work, run) || isOn(run.flags, 'worktrees');

/** All that the rest of a run may do. */
export function needsOfRun(work: Work, run: Run, config: Config): Needs {
  const { scope } = agendaOf(work, tasksOf(work), run);
  const waived = waivedCommands(work, run);
  // The driver starts the others itself, so they begin with the checks that they have now.
  const begun = scope.tasks.filter((task) => task.done || evidenceOf(work, task));
  const gates = scope.gates.flatMap(({ check }) => check ?? []);
  const layers = layersOf(work, run).map(({ command }) => command);
  const commands = [
    ...scope.tasks.flatMap(({ check }) => check ?? []),
    ...checksBehind(work, begun),
    ...[...gates, ...layers].filter((command) => !waived.includes(command)),
    ...likelyBuildOf(work.root, config.workflow.proof),
  ];
  return { commands: [...new Set(commands)], commits: changesGit(work, run) };
}

/**
 * What the driver would do on its next step; with `finished`, once that task or gate is done.
 * Undefined at the end of a phase, where it may do all that the run can.
 */
export function needsOfStep(
  work: Work,
  run: Run,
  config: Config,
  finished?: Task,
): Needs | undefined {
  const list = tasksOf(work);
  for (const box of [...list.tasks, ...list.gates]) box.done ||= box.key === finished?.key;
  const { isClosing, isAtEnd, toStart } = agendaOf(work, list, run);
  if (isClosing || isAtEnd) return undefined;

  const commitsEachTask = commitStrategy(run.flags) === 'per-task';
  const touchesGit =
    commitsEachTask || isOn(run.flags, 'worktrees') || branchToMake(work, run, config);
  return {
    commands: toStart.flatMap(({ check }) => check ?? []),
    commits: Boolean(touchesGit) && changesGit(work, run),
  };
}
