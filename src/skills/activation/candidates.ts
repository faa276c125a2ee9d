import type { Host } from '../../io/host.ts';
import { clip, oneLine } from '../../io/text.ts';
import type { Catalog, PromptRule } from './build-catalog.ts';
import { skillCalled } from './catalog.ts';
import { filesNamedIn, type ProjectFile, triggersOn } from './matching/files.ts';
import { keywordTest } from './matching/keywords.ts';
import { patternFinder } from './matching/pattern.ts';
import { isNotification, slashCommandOf } from './prompt-kind.ts';
import { rank } from './ranking/rank.ts';
import { USUAL_WEIGHT } from './rules/priority.ts';

/** A skill that a prompt has something in common with. */
export interface Candidate {
  skill: string;
  via: 'keyword' | 'pattern' | 'command' | 'file' | 'ranking';
  /** What matched, in words for the model. */
  why: string;
  weight: number;
  /** The ranker's, where it has one. */
  score?: number;
  maxConcurrent?: number;
  /** Why it is not suggested. */
  heldBack?: string;
}

type Match = Pick<Candidate, 'via' | 'why' | 'heldBack'>;
type Matcher = (rule: PromptRule) => Promise<Match | undefined>;

const quoted = (texts: string[]) =>
  texts
    .slice(0, 3)
    .map((text) => `"${clip(oneLine(text), 40)}"`)
    .join(', ');

function commandMatcher(command: string, catalog: Catalog): Matcher {
  const spellings = [command, command.slice(command.indexOf(':') + 1)];
  return async ({ skill, commands }) => {
    if (!commands?.some((name) => spellings.includes(name))) return undefined;
    // The client says that a command loaded a skill only after it has sent the prompt.
    const heldBack =
      skillCalled(catalog, command) === skill ? 'the command itself loads it' : undefined;
    return { via: 'command', why: `goes with /${command}`, heldBack };
  };
}

/** Each way of reading the prompt is prepared when the first rule needs it. */
function textMatcher(prompt: string, host: Host): Matcher {
  let hasKeyword: ReturnType<typeof keywordTest> | undefined;
  let findPattern: ReturnType<typeof patternFinder> | undefined;
  let named: ProjectFile[] | undefined;
  return async ({ keywords, patterns, files }) => {
    if (keywords?.length) {
      hasKeyword ??= keywordTest(prompt);
      const found = keywords.filter(hasKeyword).map(({ text }) => text);
      if (found.length) return { via: 'keyword', why: `the prompt mentions ${quoted(found)}` };
    }
    if (patterns?.length) {
      findPattern ??= patternFinder(prompt);
      const found = await findPattern(patterns);
      if (found)
        return { via: 'pattern', why: `the prompt matches /${clip(oneLine(found.text), 60)}/` };
    }
    if (!files) return undefined;
    named ??= filesNamedIn(prompt, host);
    for (const file of named)
      if (await triggersOn(files, file)) return { via: 'file', why: `covers ${file.path}` };
    return undefined;
  };
}

/** Skills whose rules match, by priority; then the ranker's, best first. */
export async function candidatesFor(
  catalog: Catalog,
  prompt: string,
  host: Host,
): Promise<Candidate[]> {
  if (isNotification(prompt)) return [];
  const command = slashCommandOf(prompt);
  const matches = command ? commandMatcher(command, catalog) : textMatcher(prompt, host);
  const ranking = catalog.index && !command ? rank(catalog.index, prompt) : [];
  const scores = new Map(ranking.map(({ name, score }) => [name, score]));

  const matched = new Map<string, Candidate>();
  for (const rule of catalog.rules) {
    const { skill, weight, maxConcurrent } = rule;
    const match = await matches(rule);
    if (match)
      matched.set(skill, { skill, ...match, weight, maxConcurrent, score: scores.get(skill) });
  }
  const rules = new Map(catalog.rules.map((rule) => [rule.skill, rule]));
  const ranked = ranking.flatMap(
    ({ name: skill, score, words, confident, reason }): Candidate[] => {
      if (matched.has(skill)) return [];
      const { weight = USUAL_WEIGHT, explicit } = rules.get(skill) ?? {};
      const heldBack = explicit
        ? 'its rule decides, and did not match'
        : confident
          ? undefined
          : reason;
      return [
        {
          skill,
          via: 'ranking',
          why: `fits ${quoted(words) || 'the request'}`,
          weight,
          score,
          heldBack,
        },
      ];
    },
  );
  return [
    ...[...matched.values()].sort((a, b) => b.weight - a.weight || (b.score ?? 0) - (a.score ?? 0)),
    ...ranked,
  ];
}
