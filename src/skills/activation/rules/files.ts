import { join } from 'node:path';
import { enabledPlugins } from '../../../client/plugins.ts';
import type { Watch } from '../../../io/cache.ts';
import { messageOf } from '../../../io/errors.ts';
import { isFile, namesIn } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { watchOptional } from '../optional-file.ts';
import { type RuleSet, readRules } from './read.ts';

export const RULES_FILE = 'skill-rules.json';

export interface RuleFile {
  file: string;
  scope: 'plugin' | 'personal' | 'project';
  plugin?: string;
}

function filesUnder(folder: string, watch: Watch): string[] {
  const skills = watch(join(folder, 'skills'));
  const ofSkills = namesIn(skills).map((name) =>
    watchOptional(join(skills, name), RULES_FILE, watch),
  );
  const shared = [folder, skills].map((parent) => watch(join(parent, RULES_FILE)));
  return [...ofSkills, ...shared].filter(isFile);
}

/** The rule files that exist, lowest first: plugins', the person's, the project's. */
export function ruleFiles(host: Host, watch: Watch = (path) => path): RuleFile[] {
  const project = join(host.projectDir, '.claude');
  const places: [string, Omit<RuleFile, 'file'>][] = [
    ...enabledPlugins(host, watch).map(({ name, root }): (typeof places)[0] => [
      root,
      { scope: 'plugin', plugin: name },
    ]),
    [host.claudeDir, { scope: 'personal' }],
  ];
  if (project !== host.claudeDir) places.push([project, { scope: 'project' }]);
  return places.flatMap(([folder, place]) =>
    filesUnder(folder, watch).map((file) => ({ file, ...place })),
  );
}

/** A file that is not JSON gives no rules and one problem. */
export function readRuleFile(file: string): RuleSet {
  try {
    return readRules(readJsonc(file), file);
  } catch (error) {
    return { rules: [], settings: {}, problems: [{ file, message: messageOf(error) }] };
  }
}
