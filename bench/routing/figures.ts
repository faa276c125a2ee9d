import type { Case } from './cases.ts';

/** What a ranker would suggest, if `score` reached its threshold. */
export interface Answer {
  names: string[];
  score: number;
}

export type Trial = Case & Answer;
export type Outcome = Case & { suggested: string[] };

const FALSE_ALARMS_ALLOWED = 0.05;

export const isPositive = ({ expect }: Case): boolean => expect.length > 0;
export const fired = ({ suggested }: Outcome): boolean => suggested.length > 0;
export const isHit = ({ expect, suggested }: Outcome): boolean =>
  suggested.some((name) => expect.includes(name));
export const isFirst = ({ expect, suggested }: Outcome): boolean =>
  expect.includes(suggested[0] ?? '');

export const decide = (trials: Trial[], threshold: number): Outcome[] =>
  trials.map((trial) => ({ ...trial, suggested: trial.score >= threshold ? trial.names : [] }));

/** The highest threshold that gives the most hits within the allowance of false alarms. */
export function fitThreshold(trials: Trial[]): number {
  const negatives = trials.filter((trial) => !isPositive(trial)).sort((a, b) => b.score - a.score);
  const mustStaySilent = negatives[Math.floor(negatives.length * FALSE_ALARMS_ALLOWED)]?.score ?? 0;
  const hits = trials.filter(({ names, expect }) => names.some((name) => expect.includes(name)));
  return Math.min(...hits.map(({ score }) => score).filter((score) => score > mustStaySilent));
}

/** Each repository's cases, decided with a threshold fitted on all the others. */
export const heldOut = (trials: Trial[]): Outcome[] =>
  [...new Set(trials.map(({ fold }) => fold))].flatMap((held) =>
    decide(
      trials.filter(({ fold }) => fold === held),
      fitThreshold(trials.filter(({ fold }) => fold !== held)),
    ),
  );
