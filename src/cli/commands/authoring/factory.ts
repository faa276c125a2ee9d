import { resolve } from 'node:path';
import { UsageError } from '../../../io/errors.ts';
import type { Host } from '../../../io/host.ts';
import { didYouMean } from '../../../io/text.ts';
import {
  instructionsFor,
  openRun,
  removeResearch,
} from '../../../skills/authoring/factory/factory.ts';
import {
  currentStep,
  howToGoOn,
  isBehind,
  STEPS,
  type Step,
} from '../../../skills/authoring/factory/progress.ts';
import {
  type FactoryState,
  readState,
  researchFolder,
} from '../../../skills/authoring/factory/state-file.ts';
import { runStep, type StepOutcome } from '../../../skills/authoring/factory/step.ts';
import { shownPath } from '../../../skills/authoring/locate.ts';
import { SCOPES } from '../../../skills/authoring/scaffold/place.ts';
import { command } from '../../command.ts';
import { columns } from '../../help.ts';

/** Where a run stands, and what to do next. */
function viewOf(host: Host, name: string, { scope, folder, progress, remarks }: FactoryState) {
  const next = currentStep(progress);
  const stopped = next !== undefined && progress[next] === 'stopped';
  let instructions = 'The run is complete.';
  if (next) instructions = stopped ? howToGoOn(name, next) : instructionsFor(host, next, name);
  return {
    name,
    scope,
    folder: shownPath(host, resolve(host.projectDir, folder)),
    research: shownPath(host, researchFolder(host, name)),
    steps: STEPS.map((step) => ({
      step,
      status: progress[step] ?? (step === next ? 'next' : 'waiting'),
      remark: remarks?.[step],
    })),
    next: next ?? null,
    stopped,
    instructions,
  };
}

function describeRun(view: ReturnType<typeof viewOf>): string {
  const { folder, scope, research, steps, instructions } = view;
  const rows = steps.map(({ step, status, remark = '' }) => [step, status, remark]);
  const heading = `Skill: ${folder} (scope: ${scope})\nResearch: ${research}`;
  return `${heading}\n${columns(rows, '  ')}\n\n${instructions}`;
}

function whatNow(step: Step, { name, status, result, recorded, remark }: StepOutcome): string {
  if (status === 'stopped') {
    const alone = `${step} failed: the skill needs a redesign. Stop here.`;
    return recorded ? howToGoOn(name, step) : alone;
  }
  if (status === 'fixing') {
    const offer = 'Offer the user each fix (yes, no or edit), apply those agreed';
    const remedy = result === 'simple' ? 'Fix it' : offer;
    return `${step} failed. ${remedy}, then run this step once more.`;
  }
  if (status === 'started') return 'Have the tasks done and marked, then run this step once more.';
  if (status === 'advised') return `${step} is done, but tell the user that ${remark}.`;
  return `${step} ${status}.`;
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
    const view = viewOf(host, name, openRun(host, name, { ...options, research: source }));
    return { json: view, text: describeRun(view), failed: view.stopped };
  },
});

const step = command({
  name: 'skill step',
  args: '<step> <skill>',
  summary: "Check one step of the factory; in a skill's run, record it and print the next",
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
    const { name, status, recorded, message } = outcome;
    const report = `${message}\n${whatNow(step, outcome)}`;
    const run = recorded && isBehind(status) ? readState(host, name) : undefined;
    if (!run) {
      const failed = status === 'fixing' || status === 'stopped';
      return { json: { step, ...outcome }, text: report, failed };
    }

    const view = viewOf(host, name, run);
    const { next, instructions } = view;
    const sequel = next ? `Next step: ${next}\n\n${instructions}` : describeRun(view);
    return { json: { step, ...outcome, next, instructions }, text: `${report}\n\n${sequel}` };
  },
});

export const factoryCommands = [factory, step];
