import type { PromptEvent } from '../../types/hooks.ts';
import { isNotification, slashCommandOf } from '../skills/activation/prompt-kind.ts';
import type { Job } from './runtime/job.ts';

const TOPIC = 'recommended-plugins';

/** Speaks to the person only, so it costs the model no context. */
export const advisePrompt: Job<PromptEvent> = {
  name: 'The prompt advisor',
  enabledBy: 'promptAdvisor',
  async run({ prompt }, { host, config, memory }) {
    if (typeof prompt !== 'string' || isNotification(prompt) || slashCommandOf(prompt))
      return undefined;
    const { advise, adviceLines } = await import('../skills/advisor/advise.ts');
    const settings = config.workflow.hooks.promptAdvisor;
    const isFirst = memory.firstTime('advised on a first prompt');
    const advice = await advise(prompt, {
      host,
      settings,
      isFirst,
      shown: memory.all<string>(TOPIC),
    });
    for (const { id } of advice.recommendations) memory.add(TOPIC, id);
    const lines = adviceLines(advice, settings);
    return lines.length
      ? { notice: [`workflow: Prompt type: ${advice.kind}.`, ...lines].join('\n') }
      : undefined;
  },
};
