import { resolve } from 'node:path';
import { UsageError } from '../../../io/errors.ts';
import { didYouMean } from '../../../io/text.ts';
import {
  instructionsFor,
  openRun,
  removeResearch,
  runStep,
  type StepOutcome,
} from '../../../skills/authoring/factory/factory.ts';
import {
  currentStep,
  howToGoOn,
  STEPS,
  type Step,
} from '../../../skills/authoring/factory/progress.ts';
import { researchFolder } from '../../../skills/authoring/factory/run-file.ts';
import { shownPath } from '../../../skills/authoring/locate.ts';
import { SCOPES } from '../../../skills/authoring/scaffold/place.ts';
import { command } from '../../command.ts';
import { columns } from '../../help.ts';

function whatNow(step: Step, { name, status, result, recorded }: StepOutcome): string {
  if (status === 'stopped')
    return recorded
      ? howToGoOn(name, step)
      : `${step} failed: the skill needs a redesign. Stop here.`;
  if (status !== 'fixing')
    return `${step} ${status}.${recorded ? ` Next: workflow skill factory ${name}` : ''}`;
  const fix =
    result === 'simple'
      ? 'Fix it'
      : 'Offer the user each fix (yes, no or edit), apply those agreed';
  return `${step} failed. ${fix}, then run this step once more.`;
}

const factory = command({
  name: 'skill factory',
  args: '<name>',
  summary: "Start or take up a skill's run through the factory, and print its next step",
  options: {
    scope: { choices: SCOPES, help: 'Where the skill goes (default: project)' },
    research: { value: 'path', help: 'Existing notes to copy in, instead of the research step' },
    'no-research': { help: 'Skip the research' },
    retry: { help: 'Give the step that stopped the run a new try' },
    restart: { help: 'Start again from the first step; files are kept' },
    'remove-research': { help: 'Delete the research, and do nothing else' },
  },
  run({ args: [name = ''], options, host }) {
    if (options['remove-research']) {
      const folder = removeResearch(host, name);
      const removed = folder ? shownPath(host, folder) : null;
      return {
        json: { removed },
        text: removed ? `Removed ${removed}` : `There is no research for ${name}.`,
      };
    }
    if (options.research && options['no-research'])
      throw new UsageError('Give --research or --no-research, not both.');
    const source = options['no-research']
      ? false
      : options.research && resolve(host.cwd, options.research);
    const run = openRun(host, name, { ...options, research: source });
    const folder = shownPath(host, resolve(host.projectDir, run.folder));
    const research = shownPath(host, researchFolder(host, name));
    const next = currentStep(run.progress);
    const stopped = next !== undefined && run.progress[next] === 'stopped';
    const steps = STEPS.map((step) => ({
      step,
      status: run.progress[step] ?? (step === next ? 'next' : 'waiting'),
    }));
    const instructions = !next
      ? 'The run is complete.'
      : stopped
        ? howToGoOn(name, next)
        : instructionsFor(host, next, name);
    const table = columns(
      steps.map(({ step, status }) => [step, status]),
      '  ',
    );
    return {
      json: {
        name,
        scope: run.scope,
        folder,
        research,
        steps,
        next: next ?? null,
        stopped,
        instructions,
      },
      text: `Skill: ${folder} (scope: ${run.scope})\nResearch: ${research}\n${table}\n\n${instructions}`,
      failed: stopped,
    };
  },
});

const step = command({
  name: 'skill step',
  args: '<step> <skill>',
  summary: 'Check one step of the factory, and record it when the skill has a run',
  options: {
    verdict: {
      choices: ['pass', 'simple', 'medium', 'complex', 'skip'],
      help: 'For judged steps: the worst issue found',
    },
  },
  async run({ args: [given = '', skill = ''], options, host }) {
    const step = STEPS.find((step) => step === given);
    if (!step)
      throw new UsageError(`The steps are ${STEPS.join(', ')}.${didYouMean(given, STEPS)}`);
    const outcome = await runStep(host, step, skill, options.verdict);
    return {
      json: { step, ...outcome },
      text: `${outcome.message}\n${whatNow(step, outcome)}`,
      failed: outcome.status === 'fixing' || outcome.status === 'stopped',
    };
  },
});

export const factoryCommands = [factory, step];
