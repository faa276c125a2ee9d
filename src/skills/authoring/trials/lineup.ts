import { basename, join } from 'node:path';
import { readClientFile } from '../../../client/plugins.ts';
import { awaitsPaths, installedSkills, pluginSkills, type Skill } from '../../../client/skills.ts';
import { Refusal } from '../../../io/errors.ts';
import { isFile, realPath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import type { Catalog } from '../../activation/build-catalog.ts';
import { loadCatalog } from '../../activation/catalog.ts';
import { buildIndex } from '../../activation/ranking/build-index.ts';
import { compileTriggers } from '../../activation/rules/compile.ts';
import { frontMatterRule } from '../../activation/rules/front-matter.ts';
import { USUAL_WEIGHT } from '../../activation/rules/priority.ts';
import { MANIFEST, rootsOf } from '../roots.ts';

/** A skill among the others that it has to live with. */
export interface Lineup {
  skill: Skill;
  others: Skill[];
  catalog: Catalog;
  /** Files that answer to the same name. */
  clashes: string[];
}

function uninstalled(folder: string, isIt: (skill: Skill) => boolean): Skill {
  const root = rootsOf(join(folder, 'SKILL.md')).plugin;
  const name = root ? String(readClientFile(join(root, MANIFEST)).name ?? basename(root)) : '';
  const inPlugin = root ? pluginSkills({ name, root }, () => {}).find(isIt) : undefined;
  const alone = pluginSkills({ name: '', root: folder }, () => {}).find(isIt);
  const skill = inPlugin ?? (alone && { ...alone, name: basename(folder) });
  if (!skill)
    throw new Refusal(`${folder} cannot be read as a skill. Run workflow skill lint on it.`);
  return skill;
}

async function asIfInstalled(catalog: Catalog, skill: Skill, others: Skill[]): Promise<Catalog> {
  const isRanked = (other: Skill) =>
    catalog.skills.includes(other.name) &&
    !catalog.switchedOff.includes(other.name) &&
    !awaitsPaths(other);
  const rules = catalog.rules.filter((rule) => rule.skill !== skill.name);
  const own = frontMatterRule(skill, []);
  if (own) {
    const { keywords, patterns, commands } = compileTriggers(own, []);
    rules.push({
      skill: skill.name,
      weight: USUAL_WEIGHT,
      explicit: false,
      keywords,
      patterns,
      commands,
    });
  }
  return {
    ...catalog,
    rules,
    index: catalog.index && (await buildIndex([...others.filter(isRanked), skill])),
  };
}

/** A skill that is not installed, such as one in a plugin being written, is lined up as if it were. */
export async function lineUp(host: Host, folder: string): Promise<Lineup> {
  const isIt = ({ file }: { file: string }) =>
    realPath(file) === realPath(join(folder, 'SKILL.md'));
  const installed = installedSkills(host);
  const found = installed.find(isIt);
  const skill = found ?? uninstalled(folder, isIt);
  const others = installed.filter(({ name }) => name !== skill.name);
  const namesakes = [...new Set([host.claudeDir, join(host.projectDir, '.claude')])].flatMap(
    (root) => [
      join(root, 'skills', skill.name, 'SKILL.md'),
      join(root, 'commands', `${skill.name}.md`),
    ],
  );
  const catalog = await loadCatalog(host);
  return {
    skill,
    others,
    catalog: found ? catalog : await asIfInstalled(catalog, skill, others),
    clashes: namesakes.filter((file) => isFile(file) && !isIt({ file })),
  };
}
