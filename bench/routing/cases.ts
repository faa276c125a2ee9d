import { join } from 'node:path';
import { type } from 'arktype';
import { messageOf, Refusal } from '../../src/io/errors.ts';
import { namesIn, readText } from '../../src/io/files.ts';

const Skill = type({
  name: 'string',
  description: 'string',
  'body?': 'string',
  'source?': 'string',
});
const Examples = type({ name: 'string', examples: 'string[]', 'not?': 'string[]' });
const Prompt = type({
  prompt: 'string',
  expect: 'string[]',
  'kind?': 'string',
  'source?': 'string',
});

export type Skill = typeof Skill.infer & Partial<typeof Examples.infer>;

export interface Case {
  prompt: string;
  /** The right skills. With none, the ranker should stay silent. */
  expect: string[];
  kind: string;
  /** The repository with which this case is held out. */
  fold: string;
}

function readLines<T>(path: string, check: (value: unknown) => T): T[] {
  const text = readText(path);
  if (!text?.trim())
    throw new Refusal(`${path} is missing or empty. docs/ranking.md describes the folder.`);
  return text.split('\n').flatMap((line, at) => {
    try {
      return line.trim() ? [check(JSON.parse(line))] : [];
    } catch (error) {
      throw new Refusal(`${path}, line ${at + 1}: ${messageOf(error)}`);
    }
  });
}

const repositoryOf = (source = ''): string => source.split('@')[0] ?? '';

export function readCases(folder: string): { skills: Skill[]; cases: Case[] } {
  const skills = readLines(join(folder, 'skills.jsonl'), (value) => Skill.assert(value));
  const prompts = readLines(join(folder, 'prompts.jsonl'), (value) => Prompt.assert(value));
  const homes = new Map(skills.map(({ name, source }) => [name, repositoryOf(source)]));
  const repositories = [...new Set(homes.values())];

  const cases = prompts.map(({ prompt, expect, kind, source }, at) => {
    const unknown = expect.find((name) => !homes.has(name));
    if (unknown) throw new Refusal(`A prompt expects ${unknown}, which is not in skills.jsonl.`);
    const home =
      homes.get(expect[0] ?? '') ??
      repositories.find((name) => name && name === repositoryOf(source));
    // Negatives that belong to no repository are dealt out in turn.
    return {
      prompt,
      expect,
      kind: kind ?? 'unsorted',
      fold: home ?? repositories[at % repositories.length] ?? '',
    };
  });
  return { skills, cases };
}

/** The skills as each `examples*.jsonl` of the folder teaches them, by the file's name. */
export function taughtSkills(folder: string, skills: Skill[]): [file: string, skills: Skill[]][] {
  const files = namesIn(folder).filter((name) => /^examples.*\.jsonl$/.test(name));
  return files.map((file) => {
    const lines = readLines(join(folder, file), (value) => Examples.assert(value));
    const byName = new Map(lines.map((line) => [line.name, line]));
    return [file, skills.map((skill) => ({ ...skill, ...byName.get(skill.name) }))];
  });
}
