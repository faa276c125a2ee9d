import { join } from 'node:path';
import { type } from 'arktype';
import type { Watch } from '../../../io/cache.ts';
import { Refusal } from '../../../io/errors.ts';
import { isFile, namesIn } from '../../../io/files.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { watchOptional } from '../optional-file.ts';

const TwoLists = type({
  'should_trigger?': 'string[]',
  'should_not_trigger?': 'string[]',
  '+': 'delete',
});
/** As Anthropic's skill-creator writes them. */
const Labelled = type({ query: 'string', should_trigger: 'boolean' }).array();

export interface Prompts {
  should: string[];
  shouldNot: string[];
}

export function readPrompts(file: string): Prompts {
  if (!isFile(file)) throw new Refusal(`${file} does not exist.`);
  const value = readJsonc(file) ?? {};
  const parsed = Array.isArray(value) ? Labelled(value) : TwoLists(value);
  if (parsed instanceof type.errors) {
    throw new Refusal(
      `${file}: ${parsed.summary}. ` +
        'Expected {"should_trigger": ["…"], "should_not_trigger": ["…"]}.',
    );
  }
  if (!Array.isArray(parsed))
    return { should: parsed.should_trigger ?? [], shouldNot: parsed.should_not_trigger ?? [] };
  const labelled = (label: boolean) =>
    parsed.flatMap(({ query, should_trigger }) => (should_trigger === label ? query : []));
  return { should: labelled(true), shouldNot: labelled(false) };
}

/** From `evals/triggers.json`, or files named like it. */
export function promptsOf(folder: string, watch: Watch = (path) => path): Prompts {
  const evals = watchOptional(folder, 'evals', watch);
  const names = namesIn(evals).filter((name) => /trigger.*\.json$/i.test(name));
  const sets = names.map((name) => readPrompts(watch(join(evals, name))));
  return {
    should: sets.flatMap(({ should }) => should),
    shouldNot: sets.flatMap(({ shouldNot }) => shouldNot),
  };
}
