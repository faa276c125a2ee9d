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
] as const;
export type Step = (typeof STEPS)[number];

/** A tier is a failure, named after its worst issue. */
export type Result = 'pass' | 'skip' | Tier;

/** `fixing` has failed once and has its one re-run left. A step that has not run has no status. */
export type Status = 'passed' | 'skipped' | 'fixing' | 'stopped';
export type Progress = Partial<Record<Step, Status>>;

const isBehind = (status: Status | undefined): boolean =>
  status === 'passed' || status === 'skipped';

/** Undefined once the run is complete. */
export const currentStep = (progress: Progress): Step | undefined =>
  STEPS.find((step) => !isBehind(progress[step]));

export const howToGoOn = (name: string, step: Step): string =>
  `The run stopped at ${step}, and everything made so far is kept. ` +
  `Once the user has dealt with the cause, go on with: workflow skill factory ${name} --retry`;

/** Whether the step moves the run on. One that is behind may be repeated; one that is ahead is refused. */
export function isDue(progress: Progress, step: Step, name: string): boolean {
  const current = currentStep(progress);
  if (!current || isBehind(progress[step])) return false;
  if (progress[current] === 'stopped') throw new Refusal(howToGoOn(name, current));
  if (step !== current)
    throw new Refusal(
      `${step} runs only after ${current} has passed. See: workflow skill factory ${name}`,
    );
  return true;
}

export function statusAfter(step: Step, before: Status | undefined, result: Result): Status {
  if (result === 'skip') return 'skipped';
  if (result === 'pass' || step === 'validate-audit') return 'passed';
  return result === 'complex' || before === 'fixing' ? 'stopped' : 'fixing';
}
