import type { Host } from '../../../io/host.ts';
import type { Memory } from '../../../io/memory.ts';
import type { Candidate } from '../candidates.ts';
import type { Asked } from '../ranking/prompt.ts';
import { changeLearned } from './store.ts';
import { afterMiss, afterOffer, afterTaken, keyOf } from './votes.ts';

const LAST_PROMPT = 'skill-words';
const OFFERS = 'skill-offers';
/** A longer prompt says too little about which of its words asked for the skill. */
const MAX_WORDS = 40;

interface Offer {
  skill: string;
  /** Of the words that matched, and of those among them that had votes in favour. */
  keys: string[];
  raised: string[];
}

interface Conversation {
  host: Host;
  memory: Memory;
}

/** Sorted, so that not even the order of a prompt's words is kept. */
const keysOf = (words: Asked[]): string[] => words.map(({ term }) => keyOf(term)).sort();

/**
 * `words` are the prompt's; a slash command has none. Only the ranker learns: rules are the
 * person's.
 */
export function learnFromPrompt(
  { host, memory }: Conversation,
  words: Asked[],
  suggested: Candidate[],
): void {
  const typed = words.filter(({ kind, weight }) => kind === 'plain' && weight === 1);
  if (typed.length && typed.length <= MAX_WORDS) memory.set(LAST_PROMPT, keysOf(typed));
  else memory.forget(LAST_PROMPT);

  const ranked = suggested.filter(({ via }) => via === 'ranking');
  if (!ranked.length) return;
  changeLearned(host, (learned) => {
    for (const { skill, words: matched = [] } of ranked) {
      const tallies = learned.get(skill) ?? {};
      const keys = keysOf(words.filter(({ text }) => matched.includes(text))).slice(0, MAX_WORDS);
      const raised = keys.filter((key) => (tallies[key]?.[0] ?? 0) > 0);
      learned.set(skill, afterOffer(tallies, keys));
      memory.add(OFFERS, { skill, keys, raised } satisfies Offer);
    }
  });
}

/** The model has loaded a skill that it was told of. */
export function learnFromTaken({ host, memory }: Conversation, skill: string): void {
  const offer = memory.all<Offer>(OFFERS).findLast((offer) => offer.skill === skill);
  if (!offer?.keys.length) return;
  // Spent, so that a second agent's load of the skill adds no vote.
  memory.add(OFFERS, { skill, keys: [], raised: [] } satisfies Offer);
  changeLearned(host, (learned) => {
    learned.set(skill, afterTaken(learned.get(skill) ?? {}, offer.keys, offer.raised));
  });
}

/** The model has loaded a skill that it was not told of. */
export async function learnFromMiss({ host, memory }: Conversation, skill: string): Promise<void> {
  const keys = memory.last<string[]>(LAST_PROMPT);
  if (!keys) return;
  const rarityOf = (await import('./key-rarity.ts')).rarityByKey();
  changeLearned(host, (learned) => {
    learned.set(skill, afterMiss(learned.get(skill) ?? {}, keys, rarityOf));
  });
}
