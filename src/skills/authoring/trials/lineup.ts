import { basename, join } from 'node:path';
import { readClientFile } from '../../../client/plugins.ts';
import { installedSkills, pluginSkills, type Skill } from '../../../client/skills.ts';
import { Refusal } from '../../../io/errors.ts';
import { isFile, realPath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { oneLine } from '../../../io/text.ts';
import { type Catalog, isRanked, type PromptRule } from '../../activation/build-catalog.ts';
import { loadCatalog } from '../../activation/catalog.ts';
import { documentOf, readLibrary, storedFor } from '../../activation/examples/library.ts';
import { buildIndex } from '../../activation/ranking/build-index.ts';
import { compileTriggers } from '../../activation/rules/compile.ts';
import { frontMatterRule } from '../../activation/rules/front-matter.ts';
import { USUAL_WEIGHT } from '../../activation/rules/priority.ts';
import { MANIFEST, rootsOf } from '../roots.ts';

/** A skill among the others that it has to live with. */
export interface Lineup {
  skill: Skill;
  others: Skill[];
  /** Files that answer to the same name. */
  clashes: string[];
  isInstalled: boolean;
}

const isIn = (folder: string, file: string): boolean =>
  realPath(file) === realPath(join(folder, 'SKILL.md'));

/** A skill that is not installed, such as one in a plugin being written, is read as if it were. */
export function skillAt(folder: string, installed: Skill[]): Skill {
  const among = (skills: Skill[]) => skills.find(({ file }) => isIn(folder, file));
  const root = rootsOf(join(folder, 'SKILL.md')).plugin;
  const name = root ? String(readClientFile(join(root, MANIFEST)).name ?? basename(root)) : '';
  const known = among(installed) ?? (root && among(pluginSkills({ name, root }, () => {})));
  if (known) return known;

  const alone = among(pluginSkills({ name: '', root: folder }, () => {}));
  if (alone) return { ...alone, name: basename(folder) };
  throw new Refusal(`${folder} cannot be read as a skill. Run workflow skill lint on it.`);
}

export function lineUp(host: Host, folder: string): Lineup {
  const installed = installedSkills(host);
  const skill = skillAt(folder, installed);
  const roots = new Set([host.claudeDir, join(host.projectDir, '.claude')]);
  const namesakes = [...roots].flatMap((root) => [
    join(root, 'skills', skill.name, 'SKILL.md'),
    join(root, 'commands', `${skill.name}.md`),
  ]);
  return {
    skill,
    others: installed.filter(({ name }) => name !== skill.name),
    clashes: namesakes.filter((file) => isFile(file) && !isIn(folder, file)),
    isInstalled: installed.includes(skill),
  };
}

function withOwnRule(rules: PromptRule[], skill: Skill): PromptRule[] {
  const others = rules.filter((rule) => rule.skill !== skill.name);
  const own = frontMatterRule(skill, []);
  if (!own) return others;
  const { keywords, patterns, commands } = compileTriggers(own, []);
  const rule = { skill: skill.name, weight: USUAL_WEIGHT, explicit: false };
  return [...others, { ...rule, keywords, patterns, commands }];
}

const spelling = (prompt: string): string => oneLine(prompt.toLowerCase().replace(/\p{P}/gu, ' '));

/**
 * The catalog to be tested on `questions`. It has not been taught the answers: it knows no skill's
 * trigger prompts, and no stored example that is one of the questions.
 */
export async function catalogForTest(
  host: Host,
  { skill, others, isInstalled }: Lineup,
  questions: string[],
): Promise<Catalog> {
  const catalog = await loadCatalog(host);
  const library = readLibrary(host);
  const asked = new Set(questions.map(spelling));
  const unasked = (examples: string[]) => examples.filter((text) => !asked.has(spelling(text)));

  const takesPart = (one: Skill) =>
    isRanked(one, catalog.switchedOff) || (one === skill && !isInstalled);
  const documents = [...others, skill].filter(takesPart).map((one) => {
    const { should, shouldNot } = storedFor(one, library);
    return documentOf(one, [{ should: unasked(should), shouldNot: unasked(shouldNot) }]);
  });
  return {
    ...catalog,
    rules: isInstalled ? catalog.rules : withOwnRule(catalog.rules, skill),
    index: catalog.index && buildIndex(documents),
  };
}
