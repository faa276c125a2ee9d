import { clip, shellQuote } from '../../io/text.ts';
import type { CheckResult } from '../../proof/run-check.ts';
import { endingOf } from '../../proof/wording.ts';
import type { Task } from '../documents/task-list.ts';
import { isWriting } from '../documents/writing.ts';
import { startTasks } from '../evidence/start.ts';
import { type Brief, briefFor, briefText } from '../planning/brief.ts';
import { moveToBranch } from './branch.ts';
import { callerOf } from './conversation.ts';
import { type Drive, type Step, stepOf } from './drive.ts';
import { isOn } from './flags.ts';
import { addWorktree } from './worktrees.ts';

/** The parts of a brief that are the same for every task. */
const SHARED = ['why', 'constraints', 'decisions', 'deadEnds', 'documents'];

const partOf = (brief: Brief, isShared: boolean): Brief =>
  Object.fromEntries(Object.entries(brief).filter(([name]) => SHARED.includes(name) === isShared));

function checkLine(task: Task, result: CheckResult | undefined): string | false {
  if (result?.passed && task.keepsBehaviour) return false;
  if (result?.passed)
    return 'Its check passes already, so only a new test that fails without the work proves it. For a refactoring, finish with `--keeps-behaviour` instead.';
  if (result) return `Its check fails now (${endingOf(result)}).`;
  if (task.check || (isWriting(task) && !task.offeredCheck)) return false;
  if (task.parts)
    return task.offeredCheck
      ? `Give it the checks of its parts: \`workflow task check ${task.id} ${shellQuote(task.offeredCheck)}\`.`
      : false;
  const command = task.offeredCheck ? shellQuote(task.offeredCheck) : "'<command>'";
  const origin = task.offeredCheck ? ', which its plan offers' : '';
  return `It has no check. First give it a command that fails without the work: \`workflow task check ${task.id} ${command}\`${origin}. Leave that out only if no command could tell.`;
}

function agentLines({ work, config }: Drive): string[] {
  const model = config.workflow.agents.implementerModel;
  const agent = `\`workflow:implementer\` agent${model && ` (model: ${model})`}`;
  return [
    'These share no file. Do small ones yourself, each ending with `workflow task done <id>`.',
    `For larger ones, start one ${agent} each, together, with the prompt "Do task <id> of the work ${work.name}". When all have reported, run \`workflow next\`.`,
  ];
}

function howToFinish(task: Task): string {
  const { id, parts } = task;
  const done = `run \`workflow task done ${id}\``;
  if (task.keepsBehaviour) return `Change the code and leave its tests as they are, then ${done}.`;
  if (!parts) return `Write ${isWriting(task) ? 'it' : 'its test and its code'}, then ${done}.`;
  const ids = parts.map((part) => part.id).join(', ');
  return `It only sums up ${ids}. Add what they left undone, if anything, then ${done}.`;
}

function briefs(drive: Drive, tasks: Task[], results?: Map<string | undefined, CheckResult>): Step {
  const { work, host, config } = drive;
  const all = tasks.map((task) => ({ task, brief: briefFor(work, task, config, callerOf(host)) }));
  const own = all.flatMap(({ task, brief }) => [
    '',
    briefText(partOf(brief, false)),
    checkLine(task, results?.get(task.check)),
  ]);
  const [first] = all;
  const ending = all.length > 1 ? agentLines(drive) : tasks.map(howToFinish);
  const step = stepOf(
    all.length > 1 ? 'batch' : 'task',
    `${results ? 'Started' : 'In hand, and perhaps half done:'} ${tasks.map(({ id }) => id).join(', ')}.`,
    first && briefText(partOf(first.brief, true)),
    ...own,
    '',
    ...ending,
  );
  return { ...step, tasks: tasks.map(({ id }) => id) };
}

export async function handOut(drive: Drive, tasks: Task[]): Promise<Step> {
  const { work, run, proof } = drive;
  moveToBranch(drive);
  const results = await startTasks(work, tasks, proof);
  if (tasks.length > 1 && isOn(run.flags, 'worktrees'))
    for (const task of tasks) addWorktree(drive, task);
  return briefs(drive, tasks, results);
}

/** After `task done` their briefs are still in the conversation. After a crash they are not. */
export function stillInHand(drive: Drive, tasks: Task[], isBriefed: boolean): Step {
  if (!isBriefed) return briefs(drive, tasks);
  const named = tasks.map(({ id, text }) => `${id} ${clip(text, 80)}`);
  const step = stepOf(tasks.length > 1 ? 'batch' : 'task', `Still in hand: ${named.join('; ')}`);
  return { ...step, tasks: tasks.map(({ id }) => id) };
}
