import { appendFileSync } from 'node:fs';
import { annotationsOf, type Graded, stepSummaryOf, withoutCommands } from '../delivery/actions.ts';
import { messageOf } from '../io/errors.ts';
import type { Call, Outcome } from './command.ts';

/** Under GitHub Actions, adds annotations to an outcome and writes the step's summary. */
export function inActions(
  { host, options, progress }: Pick<Call, 'host' | 'progress'> & { options: object },
  outcome: Outcome,
  graded: Graded[],
): Outcome {
  const { GITHUB_ACTIONS, GITHUB_STEP_SUMMARY } = host.env;
  if (!GITHUB_ACTIONS || GITHUB_ACTIONS === 'false') return outcome;
  try {
    if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, stepSummaryOf(graded));
  } catch (error) {
    progress(`The step summary could not be written: ${messageOf(error)}`);
  }
  const annotations = graded.flatMap(annotationsOf);
  // The runner reads both streams, and stdout has to stay JSON.
  if ('json' in options) for (const line of annotations) progress(line);
  return { ...outcome, text: [withoutCommands(outcome.text), ...annotations].join('\n') };
}
