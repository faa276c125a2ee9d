import type {
  HookEvent,
  SessionStartEvent,
  SkillLoadedEvent,
  SlashCommandEvent,
} from '../../types/hooks.ts';
import { loadCatalog, skillCalled } from '../skills/activation/catalog.ts';
import { forgetHistory, historyOf } from '../skills/activation/history.ts';
import type { Job, JobContext } from './runtime/job.ts';

async function noteLoaded(
  name: unknown,
  event: HookEvent,
  { host, config, memory }: JobContext,
): Promise<undefined> {
  const { skillActivation, skillGuardrails } = config.workflow.hooks;
  if (typeof name !== 'string' || !(skillActivation.enabled || skillGuardrails.enabled)) return;
  const skill = skillCalled(await loadCatalog(host), name);
  if (skill) historyOf(memory, event.agent_id).note('loaded', skill);
}

export const noteLoadedSkill: Job<SkillLoadedEvent> = {
  name: 'Noting the loaded skill',
  run: (event, context) => noteLoaded(event.tool_input?.skill, event, context),
};

/** A skill that the person types as a command is loaded without the Skill tool. */
export const noteSlashCommand: Job<SlashCommandEvent> = {
  name: 'Noting the slash command',
  run: (event, context) => noteLoaded(event.command_name, event, context),
};

export const forgetSuggestions: Job<SessionStartEvent> = {
  name: 'Forgetting suggested skills',
  run({ source }, { memory }) {
    if (source === 'compact' || source === 'clear') forgetHistory(memory);
    return undefined;
  },
};
