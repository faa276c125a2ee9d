import { mergedSetting, readClientFile } from '../client/plugins.ts';
import { managedSettingsFiles } from '../client/settings.ts';
import type { Host } from '../io/host.ts';
import { count } from '../io/text.ts';
import { loadCatalog } from '../skills/activation/catalog.ts';
import { examplesNeeded } from '../skills/activation/examples/needed.ts';
import { type Finding, note, problem } from './installation-checks.ts';

/** Under `allowManagedHooksOnly`, only a plugin that the managed settings enable keeps its hooks. */
function checkManagedSettings(): Finding[] {
  const files = managedSettingsFiles();
  const fileThatSets = (key: string) => {
    const file = files.findLast((file) => key in readClientFile(file));
    return file && readClientFile(file)[key] === true ? file : undefined;
  };
  const allOff = (key: string, file: string, remedy: string) =>
    problem(
      `Every hook and guard of this plugin is off: ${file} sets ${key}.`,
      `Ask whoever manages this machine to ${remedy}.`,
    );

  const disabling = fileThatSets('disableAllHooks');
  if (disabling) return [allOff('disableAllHooks', disabling, 'remove it')];

  const restricting = fileThatSets('allowManagedHooksOnly');
  const plugins = Object.entries(mergedSetting(files, 'enabledPlugins'));
  const isExempt = plugins.some(([id, on]) => id.startsWith('workflow@') && on === true);
  if (!restricting || isExempt) return [];
  return [
    allOff('allowManagedHooksOnly', restricting, 'list the plugin under enabledPlugins there'),
  ];
}

async function checkExamples(host: Host): Promise<Finding[]> {
  const { length } = await examplesNeeded(host);
  const message = `Examples are missing or out of date for ${count(length, 'skill')}.`;
  return length ? [note(message, 'Run /workflow:generate-skill-rules')] : [];
}

export async function checkRules(host: Host): Promise<Finding[]> {
  const { problems, unusedRules, index } = await loadCatalog(host);
  return [
    ...checkManagedSettings(),
    ...problems.map(({ message, file }) => problem(message, `Correct ${file}`)),
    ...unusedRules.map(({ skill, file, reason }) =>
      note(
        `The rule for ${skill} is left out, as that skill ${reason}.`,
        `Install the skill for the model, or remove the rule from ${file}`,
      ),
    ),
    ...(index ? await checkExamples(host) : []),
  ];
}
