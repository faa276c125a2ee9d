import { Refusal, UsageError } from '../../io/errors.ts';
import { activate } from '../../work/catalog/active.ts';
import { shownPath, tasksOf } from '../../work/catalog/contents.ts';
import { activeOrNothing } from '../../work/catalog/select.ts';
import { advance, planStep } from '../../work/driver/advance.ts';
import { agendaOf } from '../../work/driver/agenda.ts';
import { callerOf, forgetRequest, noteRequest, requestIn } from '../../work/driver/conversation.ts';
import { isOn } from '../../work/driver/flags.ts';
import { previewStep } from '../../work/driver/preview.ts';
import { atHome } from '../../work/driver/task-worktree-owner.ts';
import { endPlanning } from '../../work/planning/planning-mode.ts';
import { command } from '../command.ts';
import { drivenOutcome, driveOf, intentOf, nextOptions, stepOutcome } from '../driving.ts';
import { testChangeOf } from '../work-options.ts';

const next = command({
  name: 'next',
  args: '[name or path]',
  summary: 'Do the mechanical steps that are due, and say the one thing to do now',
  options: nextOptions,
  async run(given) {
    const call = { ...given, host: atHome(given.host) };
    const memory = callerOf(call.host);
    const { work, run } = intentOf(call, memory);
    const list = tasksOf(work);
    if (list.tasks.length === 0) {
      if (isOn(run.flags, 'resume'))
        throw new Refusal(`${shownPath(work)} has no tasks to resume.`);
      return stepOutcome(planStep(work));
    }

    const drive = { ...(await driveOf(call, work, run)), testChange: testChangeOf(call) };
    if (isOn(run.flags, 'dry-run')) {
      const { 'dry-run': _, ...flags } = run.flags;
      // The call that begins the run then needs no flags.
      if (memory)
        noteRequest(memory, {
          ...requestIn(memory),
          flags,
          continues: requestIn(memory)?.continues ?? true,
        });
      return stepOutcome(previewStep(work, run, drive.config, memory));
    }

    // Refuses a phase that does not exist, before anything is kept.
    agendaOf(work, list, run);
    if (activeOrNothing(work.root)?.tasksFile !== work.tasksFile) activate(work, new Date());
    if (memory) endPlanning(memory);
    const step = await advance(drive, () => intentOf(call, memory).run);
    forgetRequest(memory);
    return drivenOutcome(drive, step);
  },
});

const approve = command({
  name: 'approve',
  args: '[commands...]',
  summary:
    "Put the project's commands to the person once; calls that run only those then need no prompt",
  options: { commits: { help: 'Also making the branch and committing' } },
  run({ args: commands, options, host }) {
    const commits = options.commits ?? false;
    if (commands.length === 0 && !commits)
      throw new UsageError('Give the commands, each in quotes, or --commits.');
    if (commands.some((text) => !text.trim())) throw new UsageError('A command is empty.');
    const text = callerOf(host)
      ? 'Approved for this conversation and worktree.'
      : 'Nothing was kept: an approval belongs to a conversation in Claude Code.';
    return { json: { commands, commits }, text };
  },
});

export const commands = [next, approve];
