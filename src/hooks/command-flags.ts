import { resolve } from 'node:path';
import type { SlashCommandEvent } from '../../types/hooks.ts';
import { readSlashArguments, type SlashArguments } from '../config/command-arguments.ts';
import { SLASH_COMMANDS } from '../config/command-flags.ts';
import { stopImplementing } from '../work/driver/conversation.ts';
import { beginPlanning, endPlanning } from '../work/planning/planning-mode.ts';
import type { Job, JobContext } from './runtime/job.ts';

const PLANS = ['brainstorm', 'research', 'plan'];
const IMPLEMENTS = ['go', 'implement', 'continue', 'openspec:apply'];
/** Commands that someone may run in the middle of planning or implementing without leaving it. */
const ASIDES = [
  'status',
  'checkpoint',
  'amend',
  'doctor',
  'openspec:status',
  'openspec:checkpoint',
];

function notePlanning(
  command: string,
  given: SlashArguments | undefined,
  { host, memory }: JobContext,
): void {
  const paths = ['output', 'work-dir'].flatMap((flag) => given?.flags.get(flag) ?? []);
  const outputs = paths.map((path) => resolve(host.cwd, path));
  beginPlanning(memory, { command, name: given?.text[0], outputs });
}

/** Stops a command whose flags are wrong, and otherwise notes what the conversation is now doing. */
export const checkCommandFlags: Job<SlashCommandEvent> = {
  name: "Checking the command's flags",
  async run({ command_name, command_args }, context) {
    const command = /^\/?workflow:(.+)/.exec(command_name)?.[1];
    if (!command) return undefined;
    const declared = Object.hasOwn(SLASH_COMMANDS, command) ? SLASH_COMMANDS[command] : undefined;
    const given = declared && readSlashArguments(declared, command_args ?? '');
    if (given?.problems.length)
      return { block: `/workflow:${command}: ${[...new Set(given.problems)].join(' ')}` };
    if (ASIDES.includes(command)) return undefined;

    endPlanning(context.memory);
    stopImplementing(context.memory);
    if (PLANS.includes(command)) notePlanning(command, given, context);
    if (!given || !IMPLEMENTS.includes(command)) return undefined;
    const { takeRequest } = await import('./implement-request.ts');
    return takeRequest(command, given, context);
  },
};
