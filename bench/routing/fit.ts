import { buildIndex } from '../../src/skills/activation/ranking/build-index.ts';
import { readPrompt } from '../../src/skills/activation/ranking/prompt.ts';
import { type Ranked, rank } from '../../src/skills/activation/ranking/rank.ts';
import type { Tuning } from '../../src/skills/activation/ranking/tuning.ts';
import type { Case, Skill } from './cases.ts';
import { isPositive } from './figures.ts';

/** Labelled prompts, and the skills that they meet, with or without examples. */
export interface Sample {
  skills: Skill[];
  cases: Case[];
}

/** Shares from 0 to 1. */
export interface Rates {
  hits: number;
  falseFires: number;
}

/** The cost of moving a number by its own size, which keeps a small set from moving it far. */
const DRIFT_COST = 0.02;
/** How far each round tries to move a number, as a share of where it started. */
const STEPS = [0.2, 0.1, 0.05];

/** 1 when a score reaches the threshold. */
export const sharp = (score: number): number => (score >= 1 ? 1 : 0);
/**
 * The same with a slope, so that a near miss counts for something and the search has a way uphill.
 */
const soft = (score: number): number => 1 / (1 + score ** -7);

const mean = (numbers: number[]): number =>
  numbers.reduce((total, next) => total + next, 0) / (numbers.length || 1);

export function ratesOf({ skills, cases }: Sample, tuning: Tuning, fires = soft): Rates {
  const index = buildIndex(skills, tuning);
  const rankingOf = ({ prompt }: Case) => rank(index, readPrompt(prompt, tuning), 0, { tuning });
  const firing = ([best]: Ranked[]) => (best ? fires(best.score) : 0);

  const hits = cases.filter(isPositive).map((one) => {
    const ranking = rankingOf(one);
    const isRight = ranking.some(({ name, confident }) => confident && one.expect.includes(name));
    return isRight ? firing(ranking) : 0;
  });
  const negatives = cases.filter((one) => !isPositive(one));
  return { hits: mean(hits), falseFires: mean(negatives.map(rankingOf).map(firing)) };
}

/**
 * Moves each of `names` in turn for as long as that helps, and then again in smaller steps.
 * One false fire in a hundred costs as much as `cost` hits in a hundred.
 */
export function fit(
  samples: Sample[],
  start: Tuning,
  names: (keyof Tuning)[],
  cost: number,
): Tuning {
  function meritOf(tuning: Tuning): number {
    const rates = samples.map((sample) => ratesOf(sample, tuning));
    const gain = mean(rates.map(({ hits, falseFires }) => hits - cost * falseFires));
    const drift = names.reduce((total, name) => total + (tuning[name] / start[name] - 1) ** 2, 0);
    return gain - DRIFT_COST * drift;
  }

  let best = { tuning: start, merit: meritOf(start) };
  function improves(name: keyof Tuning, step: number): boolean {
    const value = Number((best.tuning[name] + step * start[name]).toPrecision(3));
    if (value <= 0) return false;
    const tuning = { ...best.tuning, [name]: value };
    const merit = meritOf(tuning);
    if (!(merit > best.merit)) return false;
    best = { tuning, merit };
    return true;
  }

  for (const size of STEPS) {
    for (const name of names) {
      const step = [size, -size].find((step) => improves(name, step));
      while (step && improves(name, step));
    }
  }
  return best.tuning;
}
