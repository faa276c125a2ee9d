import { resolve } from 'node:path';
import { installedSkills, type Skill } from '../../client/skills.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { memo } from '../../io/memo.ts';
import { didYouMean, isKebabCase } from '../../io/text.ts';
import type { InputLine, Lesson } from '../activation/examples/input.ts';
import {
  type Entries,
  type Entry,
  type ExampleScope,
  examplesFile,
  readEntries,
  saveEntries,
  stampOf,
} from '../activation/examples/store.ts';
import { readState } from './factory/state-file.ts';
import { skillAt } from './trials/lineup.ts';

export interface Taught {
  saved: { name: string; file: string }[];
  problems: { line: number; message: string }[];
}

/**
 * By any name that the Skill tool takes, or without its plugin's prefix, or as the factory has it.
 */
function skillNamed(host: Host, name: string, installed: Skill[]): Skill {
  const exact =
    installed.find((skill) => skill.name === name) ?? installed.find(({ alias }) => alias === name);
  if (exact) return exact;

  const run = isKebabCase(name) ? readState(host, name) : undefined;
  if (run) return skillAt(resolve(host.projectDir, run.folder), installed);

  const inPlugins = installed.filter((skill) => skill.name === `${skill.plugin}:${name}`);
  const names = (skills: Skill[]) => skills.map((skill) => skill.name);
  if (inPlugins.length > 1)
    throw new Refusal(`${name} could be ${names(inPlugins).join(' or ')}. Name one.`);
  if (inPlugins[0]) return inPlugins[0];
  throw new Refusal(`${name} is not an installed skill.${didYouMean(name, names(installed))}`);
}

const entryFor = ({ description }: Skill, { examples, not }: Lesson): Entry => ({
  describes: stampOf(description),
  examples,
  ...(not.length > 0 && { not }),
});

/**
 * Saves every line that is sound, so that one slip does not cost a whole batch. Without a `scope`,
 * the project keeps the examples of its own skills and those it has already; the person, the rest.
 */
export function teach(host: Host, lines: InputLine[], scope?: ExampleScope): Taught {
  const installed = installedSkills(host);
  const inProject = scope ? undefined : readEntries(examplesFile(host, 'project'));
  const usualScope = (skill: Skill) =>
    skill.scope === 'project' || inProject?.has(skill.name) ? 'project' : 'personal';

  const byFile = new Map<string, Entries>();
  const problems: Taught['problems'] = [];
  for (const input of lines) {
    try {
      if ('problem' in input) throw new Refusal(input.problem);
      const skill = skillNamed(host, input.lesson.name, installed);
      const file = examplesFile(host, scope ?? usualScope(skill));
      memo(byFile, file, (): Entries => new Map()).set(skill.name, entryFor(skill, input.lesson));
    } catch (error) {
      problems.push({ line: input.line, message: messageOf(error) });
    }
  }

  const saved: Taught['saved'] = [];
  for (const [file, entries] of byFile) {
    saveEntries(file, entries);
    for (const name of entries.keys()) saved.push({ name, file });
  }
  return { saved, problems };
}
