import type { Skill } from '../../../client/skills.ts';
import { readFields } from './fields.ts';
import type { Rule, RuleProblem } from './rule.ts';

/**
 * The prompt triggers in a skill's front matter: a list, a line with commas, or `{keywords,
 * patterns}`.
 */
export function frontMatterRule(
  { name, file, frontMatter }: Skill,
  problems: RuleProblem[],
): Rule | undefined {
  const { triggers, priority } = frontMatter;
  if (!triggers) return undefined;
  const written = {
    triggers: typeof triggers === 'string' ? triggers.split(',') : triggers,
    priority: priority ?? null,
  };
  const fields = readFields(written, [], (path, message) => {
    problems.push({ file, message: `${file}: ${path.join('.')} ${message}` });
  });
  const { keywords, patterns, commands } = fields;
  return { skill: name, file, keywords, patterns, commands, priority: fields.priority };
}
