import { resolve } from 'node:path';
import { SLASH_COMMANDS } from '../config/command-flags.ts';
import { loadConfig } from '../config/load.ts';
import { UsageError } from '../io/errors.ts';
import type { Memory } from '../io/memory.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { selectWork } from '../work/catalog/select.ts';
import { runFor } from '../work/driver/begin.ts';
import {
  callerOf,
  noteImplementing,
  requestIn,
  setUnattended,
} from '../work/driver/conversation.ts';
import type { Drive, Step } from '../work/driver/drive.ts';
import { type Flags, isOn } from '../work/driver/flags.ts';
import { needsOfRun } from '../work/driver/needs-of-run.ts';
import type { Run } from '../work/driver/run.ts';
import { approvalHint } from './approval-hint.ts';
import { wholeNumber } from './arguments.ts';
import type { Call, Outcome } from './command.ts';
import { proofOptions, testChangeOption, timeoutOption } from './work-options.ts';

export const nextOptions = {
  auto: { help: 'Do not stop between phases, and keep the conversation going' },
  'dry-run': { help: 'Show what would be done and what needs approval; run and write nothing' },
  resume: { help: 'Only existing tasks; never ask for a plan' },
  'only-phase': { value: 'number', help: 'Only this phase' },
  'no-parallel': { help: 'One task at a time' },
  'parallel-limit': { value: 'number', help: 'Tasks in a batch (default: 3)' },
  worktrees: { help: 'Give each task of a batch its own worktree' },
  'commit-strategy': {
    choices: ['per-task', 'per-phase', 'single'],
    help: 'When to commit (default: per-phase)',
  },
  'no-commit': { help: 'No branch and no commits' },
  branch: { value: 'name', help: 'The branch to make, if one is needed (default: feat/<work>)' },
  'skip-tests': { help: "Leave out the project's test command; a task's own check still runs" },
  'skip-lint': { help: "Leave out the project's lint command" },
  skip: { value: 'command', repeatable: true, help: 'Leave out this gate or detected command' },
  input: { value: 'path', help: 'The plan or spec to implement' },
  output: { value: 'path', help: "Save the report here, not in the work's log" },
  'no-file': { help: 'Do not save the report' },
  quiet: { help: 'A short report' },
  verbose: { help: "Add each command's output to the report" },
  publish: { help: 'End by asking for a pull request' },
  'post-to-jira': { help: 'End by asking for a comment on the ticket' },
  'update-jira': { help: "Ask for the ticket's transitions" },
  ...testChangeOption,
  ...timeoutOption,
} as const;

type NextCall = Pick<Call<typeof nextOptions>, 'args' | 'options' | 'host'>;

function flagsOf({ options, host }: NextCall): Flags {
  const { flags: known = {}, conflicts = [] } = SLASH_COMMANDS.implement ?? {};
  const given = Object.entries(options).filter(([name]) => name in known);
  const flags: Flags = Object.fromEntries(
    given.map(([name, value]) => [name, value === true ? '' : String(value)]),
  );
  const clash = conflicts.find((pair) => pair.every((name) => isOn(flags, name)));
  if (clash) throw new UsageError(`--${clash.join(' and --')} contradict each other. Keep one.`);
  wholeNumber('--parallel-limit', flags['parallel-limit']);
  return flags.output ? { ...flags, output: resolve(host.cwd, flags.output) } : flags;
}

/** The work and the run that a call of `next` is about. The permission hook asks the same. */
export function intentOf(call: NextCall, memory: Memory | undefined): { work: Work; run: Run } {
  const request = requestIn(memory);
  const given = flagsOf(call);
  const work = selectWork(call.host, call.args[0] ?? given.input ?? request?.work);
  return { work, run: runFor(work, request, given, call.options.skip) };
}

export async function driveOf(
  call: Call<typeof timeoutOption>,
  work: Work,
  run: Run,
): Promise<Drive> {
  const { host, progress } = call;
  const { config } = await loadConfig(host);
  // In a conversation every line costs tokens, and nobody is watching.
  const isWatched = !callerOf(host);
  const proof = await proofOptions(call);
  return { host, config, work, run, proof, notes: [], progress: isWatched ? progress : () => {} };
}

export const stepOutcome = ({ step, lines, tasks = [] }: Step, notes: string[] = []): Outcome => {
  const text = [...notes, ...lines].join('\n');
  return { json: { step, tasks, text }, text };
};

export function drivenOutcome(drive: Drive, step: Step): Outcome {
  const memory = callerOf(drive.host);
  noteImplementing(memory, drive.work);
  setUnattended(memory, isOn(drive.run.flags, 'auto'));
  const { host, config, work, run } = drive;
  const call =
    step.step !== 'report' &&
    approvalHint(host, config, work.root, () => needsOfRun(work, run, config));
  const hint = call && `Not approved yet. To ask the user once, first run: ${call}`;
  return stepOutcome({ ...step, lines: hint ? [...step.lines, hint] : step.lines }, drive.notes);
}
