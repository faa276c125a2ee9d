import type { HookSettings } from '../../config/schema.ts';
import { rank } from '../activation/ranking/rank.ts';
import type { Shelf } from './build-shelf.ts';

const STACK_BONUS = 1.3;
const FAVOURITE_BONUS = 1.3;
/** How close to a confident match another plugin must come to be shown with it. */
const CLOSE_ENOUGH = 0.6;

export type AdvisorSettings = HookSettings['promptAdvisor'];

export interface Recommendation {
  id: string;
  name: string;
  description: string;
  category: string;
  score: number;
  why: string;
  install: string;
}

/** The best of each category first, then the second best of each. */
function varied(best: Recommendation[]): Recommendation[] {
  const place = (plugin: Recommendation) =>
    plugin.category
      ? best.filter(({ category }) => category === plugin.category).indexOf(plugin)
      : 0;
  return best.toSorted((a, b) => place(a) - place(b));
}

/**
 * Plugins for a prompt, without those in `shown`. None unless the ranker is confident of at least
 * one.
 */
export function recommend(
  prompt: string,
  shelf: Shelf,
  settings: AdvisorSettings,
  shown: string[],
): Recommendation[] {
  const lower = (names: string[]) => names.map((name) => name.toLowerCase());
  const [unwanted, favourites] = [
    lower([...settings.blacklist, ...shown]),
    lower(settings.favoriteCategories),
  ];
  const offers = new Map(shelf.offers.map((offer) => [offer.name, offer]));
  const ranking = rank(shelf.index, prompt);
  const bar = (ranking.find(({ confident }) => confident)?.score ?? Infinity) * CLOSE_ENOUGH;

  const fitting = ranking.flatMap(({ name, score: base, confident, words }): Recommendation[] => {
    const offer = offers.get(name);
    if (!offer || !(confident || base >= bar)) return [];
    const { id, description, category, shared, foreign } = offer;
    if (lower([id, name]).some((key) => unwanted.includes(key))) return [];
    if (foreign.length && !lower(words).some((word) => foreign.includes(word))) return [];
    const bonus =
      (shared.length ? STACK_BONUS : 1) * (favourites.includes(category) ? FAVOURITE_BONUS : 1);
    const score = Math.round(base * bonus * 100) / 100;
    const why = `fits ${words.slice(0, 3).join(', ')}${shared.length ? `; the project uses ${shared[0]}` : ''}`;
    return score < settings.minScore
      ? []
      : [{ id, name, description, category, score, why, install: `/plugin install ${id}` }];
  });
  return varied(fitting.sort((a, b) => b.score - a.score)).slice(0, settings.maxRecommendations);
}
