import type { RankIndex } from './build-index.ts';
import { evidenceNeeded } from './doubt.ts';
import { evidenceOf, type Leaning, lean, type Match, matchesOf } from './match.ts';
import { type Reading, readPrompt } from './prompt.ts';
import { agreement } from './taught.ts';
import { TUNING, type Tuning } from './tuning.ts';

export interface Ranked {
  name: string;
  /** Nothing is suggested unless the best score reaches the threshold. */
  score: number;
  confident: boolean;
  /** The prompt's own words that matched, strongest first. */
  words: string[];
  /** Why it is confident, or why not. */
  reason: string;
  /** Whether what was learned from use moved the score. */
  learned?: true;
}

interface Adjustments {
  tuning?: Tuning;
  leanings?: Leaning[];
}

/** A choice of the product: how many skills are worth naming, and how close to the best. */
const MAX_CONFIDENT = 3;
const RUNNER_UP_SHARE = 0.5;
/** Only for the wording of a reason. */
const EVERYDAY_WEIGHT = 0.45;

function whyTooWeak({ words }: Match): string {
  const against = words.find(({ weight }) => weight < 0);
  if (against) return `"${against.word.text}" points to something else`;
  if (words.every(({ word }) => word.weight < 1)) return 'matches only in code or pasted text';
  if (words.every(({ weight }) => weight < EVERYDAY_WEIGHT)) return 'only everyday words match';
  return words.length === 1 ? 'one word is not enough here' : 'too little of the prompt matches';
}

function wordsFor({ words }: Match): string[] {
  const inFavour = words.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  return [...new Set(inFavour.map(({ word }) => word.text))];
}

/** The evidence that one of the leaders is wanted: the odds of close rivals add up. */
function pooled(leaders: { evidence: number }[], { oddsPower }: Tuning): number {
  const odds = leaders.reduce((total, { evidence }) => total + evidence ** oddsPower, 0);
  return odds ** (1 / oddsPower);
}

/** Every document that shares a word with the prompt, best first. */
export function rank(
  index: RankIndex,
  prompt: string | Reading,
  threshold = 1,
  { tuning = TUNING, leanings = [] }: Adjustments = {},
): Ranked[] {
  const reading = typeof prompt === 'string' ? readPrompt(prompt) : prompt;
  const { matches, unknown } = matchesOf(index, reading, tuning);
  lean(matches, index.names, leanings);

  const scored = [...matches]
    .map(([document, match]) => {
      const factor = index.taught.includes(document) ? agreement(match, reading, tuning) : 1;
      return { match, evidence: evidenceOf(match, tuning) * factor };
    })
    .filter(({ evidence }) => evidence > 0)
    .sort((a, b) => b.evidence - a.evidence);
  const [best] = scored;
  if (!best) return [];
  const leaders = scored.slice(0, MAX_CONFIDENT);
  const confidence = pooled(leaders, tuning) / evidenceNeeded(reading, unknown, tuning);

  return scored.map(({ match, evidence }, place) => {
    const share = evidence / best.evidence;
    let doubt: string | undefined;
    if (confidence < threshold) doubt = whyTooWeak(match);
    else if (share < RUNNER_UP_SHARE) doubt = `far behind ${best.match.name}`;
    else if (place >= MAX_CONFIDENT) doubt = `${MAX_CONFIDENT} others match better`;
    const merit = place === 0 ? 'the best match, with enough evidence' : 'close to the best match';
    return {
      name: match.name,
      score: confidence * share,
      confident: !doubt,
      words: wordsFor(match),
      reason: doubt ?? merit,
      learned: match.learned,
    };
  });
}
