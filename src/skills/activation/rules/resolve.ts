import type { Skill } from '../../../client/skills.ts';
import type { PlacedRule } from './layers.ts';

/** Each name that a skill answers to, with the name that the Skill tool is best given. */
export function namesOf(skills: Skill[]): Map<string, string> {
  const short = (name: string) => name.slice(name.indexOf(':') + 1);
  const loose = new Map<string, Set<string>>();
  for (const { name, alias = name } of skills.filter(({ plugin }) => plugin)) {
    for (const key of [short(name), short(alias)])
      loose.set(key, (loose.get(key) ?? new Set()).add(name));
  }
  return new Map([
    // A plugin's skill answers to its bare name only where no other plugin has that name too.
    ...[...loose].flatMap(([key, [name, rival]]) => (name && !rival ? [[key, name] as const] : [])),
    ...skills.map(({ name, alias = name }) => [alias, name] as const),
    ...skills.map(({ name }) => [name, name] as const),
  ]);
}

/** The installed skill that a rule is about. */
export function skillOf(
  { skill, home }: PlacedRule,
  names: Map<string, string>,
  namespaces: Map<string, string>,
) {
  const [first = '', ...rest] = skill.replace(/^\//, '').split(/[:/]/);
  const plugin = rest.length ? namespaces.get(first) : undefined;
  const name = [plugin ?? first, ...rest].join(':');
  // Some files put a category, not a namespace, before the slash. A plugin's skill is never meant
  // by that.
  const last = skill.includes('/') && !plugin ? rest.at(-1) : undefined;
  const uncategorised = last && names.get(last) === last ? last : undefined;
  return (home && names.get(`${home}:${name}`)) || names.get(name) || uncategorised;
}
