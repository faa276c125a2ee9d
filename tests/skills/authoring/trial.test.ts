import { expect, test } from 'vitest';
import { runStep } from '../../../src/skills/authoring/factory/step.ts';
import { SKILL, skill, workshop } from './helpers.ts';

const FILE = '.skill-factory/deploy/trial.json';
const TASKS = [
  { task: 'Deploy 2.4', expectations: ['Goes to staging first', 'Checks health'] },
  { task: 'Roll back', expectations: ['Keeps the data'] },
];

function trial() {
  const box = workshop({ [SKILL]: skill() });
  return (tasks) => {
    if (tasks) box.write({ [FILE]: { version: 1, tasks } });
    return runStep(box.host(), 'validate-trial', 'deploy');
  };
}

/** One letter for each of the three expectations: `y` where it was met. */
function marked(withSkill, without) {
  const marks = (letters, at) => [...letters.split(' ')[at]].map((letter) => letter === 'y');
  return TASKS.map((task, at) => ({
    ...task,
    with: marks(withSkill, at),
    without: marks(without, at),
  }));
}

test.each([
  ['yy y', 'ny n', 'passed', 'the skill helps: 3 of 3 expectations met with it, 1 without'],
  ['yy y', 'yy y', 'advised', 'the skill changes nothing'],
  ['nn n', 'nn n', 'advised', 'the skill changes nothing'],
  ['yn y', 'ny y', 'advised', 'loses as much as it gains'],
  ['nn y', 'yy y', 'advised', 'makes the results worse'],
])('%s with the skill and %s without is %s', async (withSkill, without, status, words) => {
  const step = trial();
  expect((await step(TASKS)).status).toBe('started');
  expect(await step(marked(withSkill, without))).toMatchObject({
    status,
    message: expect.stringContaining(words),
  });
});

test('expectations come before the marks, and stay as they were', async () => {
  const step = trial();
  const [first, second] = marked('yy y', 'nn n');
  await expect(step([first, second])).rejects.toThrow('not recorded before');
  await step(TASKS);
  await expect(step([first, { ...second, expectations: ['Easy'] }])).rejects.toThrow('changed');
});

test('every expectation needs both marks', async () => {
  const step = trial();
  await step(TASKS);
  await expect(step(marked('y y', 'nn n'))).rejects.toThrow('task 1 needs "with" and "without"');
});

test.each([
  [undefined, '--verdict skip'],
  [TASKS.slice(1), 'two or three'],
  [[TASKS[0], { task: 'Roll back', expectations: [] }], 'expectations must be non-empty'],
])('tasks that make no trial are refused', (tasks, cause) =>
  expect(trial()(tasks)).rejects.toThrow(cause),
);
