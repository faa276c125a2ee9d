import { Refusal } from '../../../io/errors.ts';
import type { Tier } from '../lint/finding.ts';

/** In order. Each one's text is commands/skill/<step>.md. */
export const STEPS = [
  'research',
  'format',
  'create',
  'review-content',
  'review-compliance',
  'validate-runtime',
  'validate-integration',
  'validate-audit',
  'validate-trial',
] as const;
export type Step = (typeof STEPS)[number];

/**
 * What a step's check found. A tier is a failure, named after its worst issue. `advice` is worth
 * knowing but never blocks, and `unfinished` is the first half of a step that takes two calls.
 */
export type Result = 'pass' | 'skip' | 'advice' | 'unfinished' | Tier;

export interface Checked {
  result: Result;
  message: string;
  /** A few words to show beside the step's status. */
  remark?: string;
}

/**
 * Where a step stands; one that has not run has no status. `fixing` has failed once and has its one
 * re-run left. `advised` is done, with findings that the person should hear of.
 */
export const STATUSES = ['passed', 'skipped', 'advised', 'started', 'fixing', 'stopped'] as const;
export type Status = (typeof STATUSES)[number];
export type Progress = Partial<Record<Step, Status>>;

export const isBehind = (status: Status | undefined): boolean =>
  status === 'passed' || status === 'skipped' || status === 'advised';

/** Undefined once the run is complete. */
export const currentStep = (progress: Progress): Step | undefined =>
  STEPS.find((step) => !isBehind(progress[step]));

export const howToGoOn = (name: string, step: Step): string =>
  `The run stopped at ${step}, and everything made so far is kept. ` +
  `Once the user has dealt with the cause, go on with: workflow skill factory ${name} --retry`;

/** Done again, these give a newer opinion of the skill, which replaces the old. */
const OPINIONS: Step[] = ['validate-audit', 'validate-trial'];

/**
 * Whether the run records the step. One that is behind may be repeated; one that is ahead is
 * refused.
 */
export function isDue(progress: Progress, step: Step, name: string): boolean {
  const current = currentStep(progress);
  if (!current || isBehind(progress[step])) return OPINIONS.includes(step);
  if (progress[current] === 'stopped') throw new Refusal(howToGoOn(name, current));
  if (step === current) return true;
  throw new Refusal(
    `${step} runs only after ${current} has passed. See: workflow skill factory ${name}`,
  );
}

export function statusAfter(before: Status | undefined, result: Result): Status {
  if (result === 'pass') return 'passed';
  if (result === 'skip') return 'skipped';
  if (result === 'advice') return 'advised';
  if (result === 'unfinished') return 'started';
  return result === 'complex' || before === 'fixing' ? 'stopped' : 'fixing';
}
