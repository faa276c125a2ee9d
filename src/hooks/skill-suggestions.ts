import type { PromptEvent } from '../../types/hooks.ts';
import { loadCatalog } from '../skills/activation/catalog.ts';
import { historyOf } from '../skills/activation/history.ts';
import { learnFromPrompt } from '../skills/activation/learning/learn.ts';
import { readLearned } from '../skills/activation/learning/store.ts';
import { briefly } from '../skills/activation/problems.ts';
import { isNotification, slashCommandOf } from '../skills/activation/prompt-kind.ts';
import { readPrompt } from '../skills/activation/ranking/prompt.ts';
import { matchPrompt, skillList } from '../skills/activation/suggest.ts';
import type { Job } from './runtime/job.ts';

const LEAD =
  'These skills may fit this request. Load each that does with the Skill tool before you start:';

export const suggestSkills: Job<PromptEvent> = {
  name: 'Suggesting skills',
  enabledBy: 'skillActivation',
  async run({ prompt, agent_id }, { host, config, memory, warn }) {
    if (typeof prompt !== 'string' || isNotification(prompt)) return undefined;
    const catalog = await loadCatalog(host);
    for (const message of briefly(catalog.problems)) warn(message);

    const settings = config.workflow.hooks.skillActivation;
    const learns = settings.learning && settings.automatic;
    const history = historyOf(memory, agent_id);
    const reading = readPrompt(slashCommandOf(prompt) ? '' : prompt);
    const verdicts = await matchPrompt(prompt, {
      host,
      catalog,
      settings,
      reading,
      known: history.skills('suggested', 'warned', 'refused', 'loaded'),
      learned: learns ? readLearned(host) : undefined,
    });

    const skills = verdicts.filter(({ suggested }) => suggested);
    for (const { skill } of skills) history.note('suggested', skill);
    try {
      if (learns && !agent_id) learnFromPrompt({ host, memory }, reading.words, skills);
    } catch {
      // The suggestion still stands, and the runtime reports a data folder that cannot be written.
    }
    return { context: skillList(LEAD, skills) };
  },
};
