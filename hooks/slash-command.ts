import { checkCommandFlags } from '../src/hooks/command-flags.ts';
import { runHook } from '../src/hooks/runtime/run.ts';
import { noteSlashCommand } from '../src/hooks/skill-usage.ts';
import type { SlashCommandEvent } from '../types/hooks.ts';

runHook<SlashCommandEvent>([checkCommandFlags, noteSlashCommand]);
