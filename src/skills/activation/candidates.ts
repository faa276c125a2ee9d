import type { Host } from '../../io/host.ts';
import { clip, oneLine } from '../../io/text.ts';
import type { Catalog, PromptRule } from './build-catalog.ts';
import { skillCalled } from './catalog.ts';
import { type Learned, leaningsFor } from './learning/votes.ts';
import { filesNamedIn, type ProjectFile, triggersOn } from './matching/files.ts';
import { keywordTest } from './matching/keywords.ts';
import { patternFinder } from './matching/pattern.ts';
import { isNotification, slashCommandOf } from './prompt-kind.ts';
import { type Reading, readPrompt } from './ranking/prompt.ts';
import { type Ranked, rank } from './ranking/rank.ts';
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
  /** The prompt's words that the ranker matched. */
  words?: string[];
  /** Whether what was learned from use moved the score. */
  learned?: true;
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

function rankedCandidate(ranked: Ranked, rule?: PromptRule): Candidate {
  const { name: skill, score, words, confident, reason, learned } = ranked;
  const doubt = confident ? undefined : reason;
  return {
    skill,
    via: 'ranking',
    why: `fits ${quoted(words) || 'the request'}`,
    weight: rule?.weight ?? USUAL_WEIGHT,
    score,
    words,
    learned,
    heldBack: rule?.explicit ? 'only its rule can suggest it, and the rule did not match' : doubt,
  };
}

export interface Occasion {
  host: Host;
  catalog: Catalog;
  learned?: Learned;
  /** The prompt, where the caller has read it already. */
  reading?: Reading;
}

function rankingFor(prompt: string, { catalog, learned, reading }: Occasion): Ranked[] {
  if (!catalog.index) return [];
  const read = reading ?? readPrompt(prompt);
  return rank(catalog.index, read, 1, { leanings: learned && leaningsFor(learned, read.words) });
}

const byPriority = (a: Candidate, b: Candidate): number =>
  b.weight - a.weight || (b.score ?? 0) - (a.score ?? 0);

/** Skills whose rules match, by priority; then the ranker's, best first. */
export async function candidatesFor(prompt: string, occasion: Occasion): Promise<Candidate[]> {
  if (isNotification(prompt)) return [];
  const { host, catalog } = occasion;
  const command = slashCommandOf(prompt);
  const matches = command ? commandMatcher(command, catalog) : textMatcher(prompt, host);
  const ranking = command ? [] : rankingFor(prompt, occasion);
  const scores = new Map(ranking.map(({ name, score }) => [name, score]));

  const matched = new Map<string, Candidate>();
  for (const rule of catalog.rules) {
    const { skill, weight, maxConcurrent } = rule;
    const match = await matches(rule);
    if (match)
      matched.set(skill, { skill, ...match, weight, maxConcurrent, score: scores.get(skill) });
  }

  const rules = new Map(catalog.rules.map((rule) => [rule.skill, rule]));
  const onlyRanked = ranking.filter(({ name }) => !matched.has(name));
  return [
    ...[...matched.values()].sort(byPriority),
    ...onlyRanked.map((ranked) => rankedCandidate(ranked, rules.get(ranked.name))),
  ];
}
