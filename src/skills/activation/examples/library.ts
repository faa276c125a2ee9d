import { dirname } from 'node:path';
import type { Skill } from '../../../client/skills.ts';
import type { Watch } from '../../../io/cache.ts';
import { messageOf } from '../../../io/errors.ts';
import type { Host } from '../../../io/host.ts';
import type { RankDocument } from '../ranking/build-index.ts';
import type { RuleProblem } from '../rules/rule.ts';
import { type Entries, EXAMPLE_SCOPES, examplesFile, readEntries, stampOf } from './store.ts';
import { type Prompts, promptsOf } from './trigger-prompts.ts';

/** The project's examples and the person's own. */
export interface Library {
  files: Entries[];
  problems: RuleProblem[];
}

const NO_PROMPTS: Prompts = { should: [], shouldNot: [] };

export function readLibrary(host: Host, watch: Watch = (path) => path): Library {
  const library: Library = { files: [], problems: [] };
  for (const file of new Set(EXAMPLE_SCOPES.map((scope) => examplesFile(host, scope)))) {
    try {
      library.files.push(readEntries(watch(file)));
    } catch (error) {
      library.problems.push({ file, message: `${messageOf(error)} Its examples are not used.` });
    }
  }
  return library;
}

/**
 * Examples of an earlier description are better than none, so they serve until there are new ones.
 */
export function storedFor({ name, description }: Skill, { files }: Library) {
  const all = files.flatMap((entries) => entries.get(name) ?? []);
  const stamp = stampOf(description);
  const current = all.filter(({ describes = stamp }) => describes === stamp);
  const used = current.length ? current : all;
  return {
    should: used.flatMap(({ examples }) => examples),
    shouldNot: used.flatMap(({ not = [] }) => not),
    outdated: all.length > 0 && current.length === 0,
  };
}

/** A broken file is the skill's own business: `skill test` reports it to its author. */
export function shippedWith({ kind, file }: Skill, watch?: Watch): Prompts {
  try {
    return kind === 'skill' ? promptsOf(dirname(file), watch) : NO_PROMPTS;
  } catch {
    return NO_PROMPTS;
  }
}

export function documentOf({ name, description, body }: Skill, taught: Prompts[]): RankDocument {
  const examples = new Set(taught.flatMap(({ should }) => should));
  const not = new Set(taught.flatMap(({ shouldNot }) => shouldNot));
  return { name, description, body, examples: [...examples], not: [...not] };
}
