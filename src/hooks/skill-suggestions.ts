import type { PromptEvent } from '../../types/hooks.ts';
import { loadCatalog } from '../skills/activation/catalog.ts';
import { historyOf } from '../skills/activation/history.ts';
import { briefly } from '../skills/activation/problems.ts';
import { isNotification } from '../skills/activation/prompt-kind.ts';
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

    const history = historyOf(memory, agent_id);
    const known = history.skills('suggested', 'warned', 'refused', 'loaded');
    const verdicts = await matchPrompt(prompt, {
      host,
      catalog,
      settings: config.workflow.hooks.skillActivation,
      known,
    });
    const skills = verdicts.filter(({ suggested }) => suggested);
    for (const { skill } of skills) history.note('suggested', skill);
    return { context: skillList(LEAD, skills) };
  },
};
