import { fingerprint } from '../../../io/text.ts';
import type { Leaning } from '../ranking/match.ts';
import type { Asked } from '../ranking/prompt.ts';

/**
 * Above zero, how often a word came before a load of the skill that we had not suggested; below,
 * how often in a row it was part of a suggestion that was ignored.
 */
export type Tally = [votes: number, rarity: number];
/** By `keyOf` the word, least recently changed first. */
export type Tallies = Record<string, Tally>;
/** By the skill's name. */
export type Learned = Map<string, Tallies>;

// Chosen, not fitted: there is no logged use to fit them to. The first votes are free, so that one
// odd prompt changes nothing. At the limits a rare word alone is just enough to suggest a skill,
// and an ignored word keeps half of its weight.
const FOR = { free: 1, step: 0.15, limit: 8 };
const AGAINST = { free: 2, step: 0.1, limit: 7 };
/** Keeps the file small enough to read on every prompt. */
const MAX_WORDS = 100;

/** Unreadable, though a guessed word can be checked. The letter keeps an object's keys in order. */
export const keyOf = (term: string): string => `w${fingerprint(term).slice(-6)}`;

/** How a tally changes a word's weight, if it does yet. */
function effectOf([votes, rarity]: Tally): Pick<Leaning, 'times' | 'plus'> | undefined {
  if (votes > FOR.free) return { times: 1, plus: rarity * FOR.step * (votes - FOR.free) };
  if (-votes > AGAINST.free) return { times: 1 - AGAINST.step * (-votes - AGAINST.free), plus: 0 };
  return undefined;
}

/**
 * How many words now weigh more for a skill, how many less, and how many have too few votes yet.
 */
export function summaryOf(tallies: Tallies): { raised: number; lowered: number; pending: number } {
  const effects = Object.values(tallies).map(effectOf);
  const raised = effects.filter((effect) => effect?.times === 1).length;
  const pending = effects.filter((effect) => !effect).length;
  return { raised, lowered: effects.length - raised - pending, pending };
}

export function leaningsFor(learned: Learned, words: Asked[]): Leaning[] {
  if (learned.size === 0) return [];
  return words.flatMap((word) => {
    const key = keyOf(word.term);
    return [...learned].flatMap(([name, tallies]) => {
      const effect = tallies[key] && effectOf(tallies[key]);
      return effect ? { name, word, ...effect } : [];
    });
  });
}

/** When there are too many words, those with the fewest votes go, the oldest first. */
function changed(tallies: Tallies, keys: string[], change: (old: Tally, key: string) => Tally) {
  const entries = new Map(Object.entries(tallies));
  for (const key of new Set(keys)) {
    const tally = change(entries.get(key) ?? [0, 0], key);
    entries.delete(key);
    if (tally[0] !== 0) entries.set(key, tally);
  }
  const older = [...entries].filter(([key]) => !keys.includes(key));
  const weakestFirst = older.sort(([, [a]], [, [b]]) => Math.abs(a) - Math.abs(b));
  const excess = Math.max(0, entries.size - MAX_WORDS);
  for (const [key] of weakestFirst.slice(0, excess)) entries.delete(key);
  return Object.fromEntries(entries);
}

const oneMore = (votes: number): number => Math.min(FOR.limit, Math.max(0, votes) + 1);

/** A suggestion counts as ignored until it is taken, since a conversation may end at any time. */
export const afterOffer = (tallies: Tallies, keys: string[]): Tallies =>
  changed(tallies, keys, ([votes, rarity]) => [Math.max(-AGAINST.limit, votes - 1), rarity]);

/** Gives back the offer's vote, and ends any run of ignored offers. */
export const afterTaken = (tallies: Tallies, keys: string[], raised: string[]): Tallies =>
  changed(tallies, keys, ([votes, rarity], key) => [
    raised.includes(key) ? oneMore(votes) : Math.max(0, votes),
    rarity,
  ]);

export const afterMiss = (tallies: Tallies, keys: string[], rarityOf: (key: string) => number) =>
  changed(tallies, keys, ([votes], key) => [oneMore(votes), Number(rarityOf(key).toFixed(2))]);
