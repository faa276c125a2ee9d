import { loadConfig } from '../../../src/config/load.ts';
import { loadCatalog } from '../../../src/skills/activation/catalog.ts';
import { matchPrompt } from '../../../src/skills/activation/suggest.ts';
import { sandbox } from '../../support/sandbox.ts';

export const RULES = '.claude/skills/skill-rules.json';
export const CONFIG = '.claude/super-claude-config.json';

export const skillText = (description = 'Placeholder.', more = '') =>
  `---\ndescription: ${description}\n${more}---\nSteps.\n`;

/** Skills whose descriptions give ranking nothing to go by. */
export const skillsIn = (folder, ...names) =>
  Object.fromEntries(names.map((name) => [`${folder}/skills/${name}/SKILL.md`, skillText()]));

export const project = (files) => sandbox(files, { branch: false });

/** A project with a skill for each rule. */
export const withRules = (skills, files = {}) =>
  project({
    ...skillsIn('.claude', ...Object.keys(skills)),
    [RULES]: { version: '1.0', skills },
    ...files,
  });

/** Records a plugin in `~/<name>` as the client does on installing it. */
export function installPlugin(box, name, enabled = true) {
  const id = `${name}@shop`;
  box.write({
    [`~/${name}/.claude-plugin/plugin.json`]: { name, version: '1.0.0' },
    '~/.claude/plugins/installed_plugins.json': {
      version: 2,
      plugins: { [id]: [{ installPath: box.path(`~/${name}`) }] },
    },
    '~/.claude/settings.json': { enabledPlugins: { [id]: enabled } },
  });
}

export async function verdicts(box, prompt) {
  const host = box.host();
  const settings = (await loadConfig(host)).config.workflow.hooks.skillActivation;
  const all = await matchPrompt(prompt, { host, settings, catalog: await loadCatalog(host) });
  // The plugin's own skills are always installed, and are not what these tests are about.
  return all.filter(({ skill }) => !skill.startsWith('workflow:'));
}

export const suggested = async (box, prompt) =>
  (await verdicts(box, prompt)).filter((verdict) => verdict.suggested).map(({ skill }) => skill);
