import { resolve } from 'node:path';
import type { SlashCommandEvent } from '../../types/hooks.ts';
import { readSlashArguments } from '../config/command-arguments.ts';
import { SLASH_COMMANDS } from '../config/command-flags.ts';
import { beginPlanning, endPlanning } from '../work/planning-mode.ts';
import type { Job } from './runtime/job.ts';

const PLANS = ['brainstorm', 'research', 'plan'];
/** Commands that someone may run in the middle of planning without leaving it. */
const ASIDES = [
  'status',
  'checkpoint',
  'amend',
  'doctor',
  'openspec:status',
  'openspec:checkpoint',
];

/** Stops a command whose flags are wrong, and otherwise notes whether the conversation is now planning. */
export const checkCommandFlags: Job<SlashCommandEvent> = {
  name: "Checking the command's flags",
  run({ command_name, command_args, cwd }, { memory }) {
    const command = /^\/?workflow:(.+)/.exec(command_name)?.[1];
    if (!command) return undefined;
    const declared = Object.hasOwn(SLASH_COMMANDS, command) ? SLASH_COMMANDS[command] : undefined;
    const given = declared && readSlashArguments(declared, command_args ?? '');
    if (given?.problems.length)
      return { block: `/workflow:${command}: ${[...new Set(given.problems)].join(' ')}` };

    if (PLANS.includes(command)) {
      const outputs = ['output', 'work-dir']
        .flatMap((flag) => given?.flags.get(flag) ?? [])
        .map((path) => resolve(cwd, path));
      beginPlanning(memory, { command, name: given?.text[0], outputs });
    } else if (!ASIDES.includes(command)) {
      endPlanning(memory);
    }
    return undefined;
  },
};
