import type { Host } from '../../io/host.ts';
import { loadCatalog } from '../../skills/activation/catalog.ts';
import { type Finding, note, problem } from './installation-checks.ts';

export async function checkRules(host: Host): Promise<Finding[]> {
  const { problems, unusedRules } = await loadCatalog(host);
  return [
    ...problems.map(({ message, file }) => problem(message, `Correct ${file}`)),
    ...unusedRules.map(({ skill, file, reason }) =>
      note(
        `The rule for ${skill} is left out, as that skill ${reason}.`,
        `Install the skill for the model, or remove the rule from ${file}`,
      ),
    ),
  ];
}
