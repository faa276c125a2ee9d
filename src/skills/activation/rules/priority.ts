import type { PriorityWord, Rule } from './rule.ts';

/** For each word: its place on a scale to 100, and where its band of numbers starts. */
const SCALE: Record<PriorityWord, { weight: number; from: number }> = {
  critical: { weight: 95, from: 90 },
  high: { weight: 75, from: 70 },
  medium: { weight: 50, from: 40 },
  low: { weight: 25, from: -Infinity },
};

export const USUAL_WEIGHT = SCALE.medium.weight;

export const reaches = (weight: number, threshold: PriorityWord): boolean =>
  weight >= SCALE[threshold].from;

/**
 * Puts the priorities of one file on one scale. Its numbers count out of 10, unless one of them is
 * larger.
 */
export function weighed<T extends Rule>(rules: T[]): (T & { weight?: number })[] {
  const factor = rules.some(({ priority }) => typeof priority === 'number' && priority > 10)
    ? 1
    : 10;
  return rules.map((rule) => {
    const { priority } = rule;
    if (priority === undefined) return rule;
    return {
      ...rule,
      weight: typeof priority === 'number' ? priority * factor : SCALE[priority].weight,
    };
  });
}
