import type { SessionStartEvent, SkillLoadedEvent, SlashCommandEvent } from '../../types/hooks.ts';
import { loadCatalog, skillCalled } from '../skills/activation/catalog.ts';
import { forgetHistory, historyOf } from '../skills/activation/history.ts';
import { learnFromMiss, learnFromTaken } from '../skills/activation/learning/learn.ts';
import type { Job, JobContext } from './runtime/job.ts';

/** The skill behind `name`, unless no hook has a use for knowing. */
async function skillFor(name: unknown, { host, config }: JobContext): Promise<string | undefined> {
  const { skillActivation, skillGuardrails } = config.workflow.hooks;
  if (typeof name !== 'string' || !(skillActivation.enabled || skillGuardrails.enabled)) return;
  return skillCalled(await loadCatalog(host), name);
}

/** Only a first load tells anything, and a subagent's follows its brief, not the person's words. */
async function learnFromLoad(skill: string, agent: string | undefined, context: JobContext) {
  const { enabled, automatic, learning } = context.config.workflow.hooks.skillActivation;
  const history = historyOf(context.memory, agent);
  if (!(enabled && automatic && learning) || history.skills('loaded').has(skill)) return;
  const wasTold = history.skills('suggested', 'warned', 'refused').has(skill);
  if (wasTold || agent) learnFromTaken(context, skill);
  else await learnFromMiss(context, skill);
}

export const noteLoadedSkill: Job<SkillLoadedEvent> = {
  name: 'Noting the loaded skill',
  async run({ tool_input, agent_id }, context) {
    const skill = await skillFor(tool_input?.skill, context);
    if (!skill) return undefined;
    try {
      await learnFromLoad(skill, agent_id, context);
    } finally {
      historyOf(context.memory, agent_id).note('loaded', skill);
    }
    return undefined;
  },
};

/** A skill that the person types as a command is loaded without the Skill tool. */
export const noteSlashCommand: Job<SlashCommandEvent> = {
  name: 'Noting the slash command',
  async run({ command_name, agent_id }, context) {
    const skill = await skillFor(command_name, context);
    if (skill) historyOf(context.memory, agent_id).note('loaded', skill);
    return undefined;
  },
};

export const forgetSuggestions: Job<SessionStartEvent> = {
  name: 'Forgetting suggested skills',
  run({ source }, { memory }) {
    if (source === 'compact' || source === 'clear') forgetHistory(memory);
    return undefined;
  },
};
