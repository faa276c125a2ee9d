import { join } from 'node:path';
import { type } from 'arktype';
import { Refusal } from '../../../io/errors.ts';
import { writeAtomic } from '../../../io/files.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { readStored, unlessNewer, VERSION_1 } from '../../../io/stored.ts';
import { count, fingerprint, oneLine } from '../../../io/text.ts';
import type { Checked } from './progress.ts';

const Task = type({
  task: /\S/,
  expectations: type(/\S/).array().atLeastLength(1),
  /** For each expectation, whether the agent with the skill met it, and the one without. */
  'with?': 'boolean[]',
  'without?': 'boolean[]',
});
type Task = typeof Task.infer;
const Trial = type({ 'version?': '1', tasks: Task.array() });

/** Written when the expectations are handed in, so that they cannot be fitted to the results. */
const SEAL = { version: VERSION_1, plan: 'string' } as const;

const TASKS = { least: 2, most: 3 };

const planOf = (tasks: Task[]): string =>
  fingerprint(JSON.stringify(tasks.map(({ task, expectations }) => [task, expectations])));

function readTasks(file: string): Task[] {
  const value = readJsonc(file);
  if (value === undefined)
    throw new Refusal(`Write the tasks to ${file}, or leave the trial out with --verdict skip.`);
  const trial = Trial(value);
  if (trial instanceof type.errors) throw new Refusal(`${file}: ${trial.summary}.`);
  const { length } = trial.tasks;
  if (length < TASKS.least || length > TASKS.most)
    throw new Refusal(`${file} has ${count(length, 'task')}. A trial takes two or three.`);
  return trial.tasks;
}

/** One row for each expectation. */
function marksOf(tasks: Task[], file: string) {
  return tasks.flatMap(({ expectations, with: helped, without: alone }, at) => {
    const { length } = expectations;
    if (helped?.length !== length || alone?.length !== length) {
      throw new Refusal(
        `${file}: task ${at + 1} needs "with" and "without", ` +
          `each a list of ${length} true or false.`,
      );
    }
    return expectations.map((text, place) => ({
      text: `task ${at + 1}: ${oneLine(text)}`,
      helped: helped[place],
      alone: alone[place],
    }));
  });
}

function conclusion(gained: number, lost: number): string | undefined {
  if (gained > lost) return undefined;
  if (gained < lost) return 'the skill makes the results worse';
  return gained ? 'the skill loses as much as it gains' : 'the skill changes nothing';
}

function compare(tasks: Task[], file: string): Checked {
  const marks = marksOf(tasks, file);
  const gained = marks.filter(({ helped, alone }) => helped && !alone);
  const lost = marks.filter(({ helped, alone }) => alone && !helped);
  const unmet = marks.filter(({ helped, alone }) => !helped && !alone);
  const withSkill = marks.filter(({ helped }) => helped).length;
  const without = marks.filter(({ alone }) => alone).length;

  const doubt = conclusion(gained.length, lost.length);
  const score = `${withSkill} of ${marks.length} expectations met with it, ${without} without`;
  const remark = `${doubt ?? 'the skill helps'}: ${score}`;
  const lines = [
    ...gained.map(({ text }) => `Only with the skill, ${text}`),
    ...lost.map(({ text }) => `Only without it, ${text}`),
    ...unmet.map(({ text }) => `Met by neither, ${text}`),
    `In this trial ${remark}.`,
  ];
  return { result: doubt ? 'advice' : 'pass', message: lines.join('\n'), remark };
}

/**
 * Takes two calls: one seals the expectations, and the next counts the marks given against them.
 */
export function checkTrial(folder: string): Checked {
  const [file, sealFile] = [join(folder, 'trial.json'), join(folder, 'trial-seal.json')];
  const tasks = readTasks(file);
  const plan = planOf(tasks);

  if (tasks.every((task) => !task.with && !task.without)) {
    writeAtomic(sealFile, `${JSON.stringify({ version: 1, plan })}\n`);
    const agents = count(2 * tasks.length, 'agent');
    return {
      result: 'unfinished',
      message: `The expectations are recorded, and must not change now. It takes ${agents}.`,
    };
  }

  const seal = unlessNewer(readStored(sealFile, SEAL)).value;
  if (seal?.plan !== plan) {
    throw new Refusal(
      `The tasks and expectations in ${file} were not recorded before these results, ` +
        'or have changed. ' +
        'Take out "with" and "without", run this step to record them, and then do the tasks anew.',
    );
  }
  return compare(tasks, file);
}
