import { join } from 'node:path';
import type { Config } from '../../config/schema.ts';
import { changedFiles } from '../../git/files.ts';
import { currentBranch, findRepository } from '../../git/repository.ts';
import { relativePath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { clip, shellQuote } from '../../io/text.ts';
import { detectProject } from '../../proof/detect/detect.ts';
import { covering } from '../../proof/roles/roles.ts';
import { shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { workCalled } from '../catalog/select.ts';
import type { Task } from '../documents/task-list.ts';
import { isWriting } from '../documents/writing.ts';
import { blockedReason } from '../evidence/read.ts';
import { approvalCall, unapproved } from '../permission/approvals.ts';
import { workNamedIn } from '../progress/commits.ts';
import { type Agenda, agendaOf } from './agenda.ts';
import { branchToMake } from './branch.ts';
import { type Step, stepOf } from './drive.ts';
import { commitStrategy, isOn } from './flags.ts';
import { needsOfRun } from './needs-of-run.ts';
import type { Run } from './run.ts';

const MAX_BATCHES = 20;
const COMMITS: Record<string, string> = {
  'per-task': 'one commit for each task',
  'per-phase': 'one commit for each phase',
  single: 'one commit at the end',
};

function batchLines({ batches }: Agenda): string[] {
  const named = (tasks: Task[]) =>
    tasks.map(({ id, text }) => `${id} ${clip(text, 70)}`).join(' | ');
  const shown = batches.slice(0, MAX_BATCHES).map((tasks) => `- ${named(tasks)}`);
  const more = batches.length - shown.length;
  return more > 0 ? [...shown, `and ${more} more batches`] : shown;
}

/** The user's own edits to a task's files cannot be told from the task's when it is committed. */
function editedAlready(work: Work, top: string, { batches, inHand }: Agenda): string[] {
  const ahead = batches.flat().filter((task) => !inHand.includes(task));
  const isListed = covering(ahead.flatMap(({ files }) => files));
  const changed = (changedFiles(top, 'all') ?? []).map(({ path }) =>
    relativePath(work.root, join(top, path)),
  );
  return changed.filter(isListed);
}

function gitLines(work: Work, run: Run, config: Config, agenda: Agenda): string[] {
  const repository = findRepository(work.root);
  const strategy = commitStrategy(run.flags);
  if (!repository || !strategy) return ['Git: no branch and no commits.'];
  const branch = branchToMake(work, run, config);
  const place = branch ? `a new branch ${branch}, and` : `on ${currentBranch(repository)},`;
  const earlier = branch ? undefined : workNamedIn(repository.root, '-1');
  const edited = editedAlready(work, repository.root, agenda);
  return [
    `Git: ${place} ${COMMITS[strategy]}. Nothing is pushed.`,
    ...(earlier && !work.name.endsWith(earlier)
      ? [`That branch holds the work ${earlier}. Say so: the user may want this on another.`]
      : []),
    ...(edited.length > 0
      ? [`Uncommitted changes in ${edited.join(', ')} would go in with their tasks.`]
      : []),
  ];
}

const CHORES: Record<string, string> = {
  'CODEMAP.yaml': 'Keep the entries of CODEMAP.yaml up to date with each task.',
  '.beads':
    'Close the matching issue with `bd close <id>` after each task, and `bd create` one for a blocked task.',
};

/** What a run would do, and the one call that asks the person for it. Nothing is run or written. */
export function previewStep(
  work: Work,
  run: Run,
  config: Config,
  memory: Memory | undefined,
): Step {
  const agenda = agendaOf(work, tasksOf(work), run);
  const open = agenda.batches.flat();
  const needs = needsOfRun(work, run, config);
  const offered = open.flatMap(({ check, offeredCheck }) => (check ? [] : (offeredCheck ?? [])));
  const commands = [...new Set([...needs.commands, ...offered])];
  const missing = unapproved(memory, work.root, { ...needs, commands });
  const unchecked = open.filter((task) => !task.check && !isWriting(task)).map(({ id }) => id);

  const isKnownByName = workCalled(work.root, work.name).length === 1;
  const begin = `workflow next ${shellQuote(isKnownByName ? work.name : work.tasksFile)}`;
  const ask = config.workflow.hooks.autoApprove.enabled
    ? missing && `To ask the user, run this as it stands:\n${approvalCall(missing)}`
    : 'Show the user this, and ask whether to start.';
  return stepOf(
    'preview',
    `${work.name} (${shownPath(work)}): ${open.length > 0 ? 'what is left, in order, with | between tasks that can go side by side' : 'no task is left to do'}.`,
    ...batchLines(agenda),
    ...agenda.blocked.map((box) => `Blocked: ${box.id} (${blockedReason(work, box)})`),
    unchecked.length > 0 &&
      `Without a check so far: ${clip(unchecked.join(', '), 200)}. Add to the approval any command that you will give one, or the user is asked again.`,
    ...gitLines(work, run, config, agenda),
    `Commands: ${commands.map(shellQuote).join(' ') || 'none'}`,
    ...detectProject(work.root).extras.map((name) => CHORES[name]),
    isOn(run.flags, 'update-jira') && 'Move the ticket to in progress: `workflow guide tickets`.',
    ask,
    `${ask ? 'Then begin' : 'Begin'} with \`${begin}\`.`,
  );
}
