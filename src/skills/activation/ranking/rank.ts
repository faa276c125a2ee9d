import type { RankIndex } from './build-index.ts';
import { evidenceNeeded } from './doubt.ts';
import { evidenceOf, type Match, matchesOf } from './match.ts';
import { readPrompt } from './prompt.ts';

export interface Ranked {
  name: string;
  /** Nothing is suggested unless the best score reaches the threshold. */
  score: number;
  confident: boolean;
  /** The prompt's own words that matched, strongest first. */
  words: string[];
  /** Why it is confident, or why not. */
  reason: string;
}

const MAX_CONFIDENT = 3;
const RUNNER_UP_SHARE = 0.5;
/** The odds that a skill is wanted grow with about this power of its evidence, and the odds of close rivals add up. */
const ODDS_POWER = 5.6;
const EVERYDAY_WEIGHT = 0.45;

function whyTooWeak({ words }: Match): string {
  if (words.every(({ word }) => word.weight < 1)) return 'matches only in code or pasted text';
  if (words.every(({ weight }) => weight < EVERYDAY_WEIGHT)) return 'only everyday words match';
  return words.length === 1 ? 'one word is not enough here' : 'too little of the prompt matches';
}

/** Every document that shares a word with the prompt, best first. */
export function rank(index: RankIndex, prompt: string, threshold = 1): Ranked[] {
  const reading = readPrompt(prompt);
  const { matches, unknown } = matchesOf(index, reading);
  const scored = matches
    .map((match) => ({ match, evidence: evidenceOf(match) }))
    .filter(({ evidence }) => evidence > 0)
    .sort((a, b) => b.evidence - a.evidence);
  const [best] = scored;
  if (!best) return [];
  const odds = scored
    .slice(0, MAX_CONFIDENT)
    .reduce((total, { evidence }) => total + evidence ** ODDS_POWER, 0);
  const confidence = odds ** (1 / ODDS_POWER) / evidenceNeeded(reading, unknown);

  return scored.map(({ match, evidence }, place) => {
    const share = evidence / best.evidence;
    let doubt: string | undefined;
    if (confidence < threshold) doubt = whyTooWeak(match);
    else if (share < RUNNER_UP_SHARE) doubt = `far behind ${best.match.name}`;
    else if (place >= MAX_CONFIDENT) doubt = `${MAX_CONFIDENT} others match better`;
    return {
      name: match.name,
      score: confidence * share,
      confident: !doubt,
      words: [
        ...new Set(match.words.sort((a, b) => b.weight - a.weight).map(({ word }) => word.text)),
      ],
      reason:
        doubt ?? (place === 0 ? 'the best match, with enough evidence' : 'close to the best match'),
    };
  });
}
