import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readLessons } from '../../../src/skills/activation/examples/input.ts';
import { examplesNeeded } from '../../../src/skills/activation/examples/needed.ts';
import { teach } from '../../../src/skills/authoring/teach.ts';
import { testTriggers } from '../../../src/skills/authoring/trials/trigger-test.ts';
import { installPlugin, project, skillText, suggested } from './support.ts';

const SKILL = '.claude/skills/weather/SKILL.md';
const EVALS = '.claude/skills/weather/evals/triggers.json';
const IN_PROJECT = '.claude/skill-examples.json';
const PERSONAL = '~/.claude/skill-examples.json';
const PROMPT = 'do I need an umbrella tomorrow';
const weather = {
  name: 'weather',
  examples: ['should I take an umbrella tomorrow', 'is it windy'],
};

const withWeather = (files = {}) => project({ [SKILL]: skillText('Gives forecasts.'), ...files });
const lines = (...rows) => rows.map((row) => JSON.stringify(row)).join('\n');
const set = (box, rows, scope = undefined) => teach(box.host(), readLessons(lines(...rows)), scope);
const needed = async (box) =>
  (await examplesNeeded(box.host())).map(({ name, reason }) => `${name} ${reason}`);
const namesIn = (box, file) => Object.keys(JSON.parse(box.read(file)).skills);

test('what the CLI is taught, the hook suggests, and doctor stops asking for it', async () => {
  const box = withWeather();
  const say = async () => (await box.hook('UserPromptSubmit', { prompt: PROMPT })).context;
  const doctor = async () => (await box.cli(['doctor'])).stdout;
  expect(await say()).toBeUndefined();
  expect(await doctor()).toContain('Examples are missing or out of date for 1 skill.');
  expect((await box.cli(['skill', 'examples', 'needed', '--json'])).json.skills).toEqual([
    { name: 'weather', description: 'Gives forecasts.', reason: 'missing' },
  ]);

  const saved = await box.cli(['skill', 'examples', 'set'], { input: lines(weather) });
  expect(saved).toMatchObject({ code: 0, stdout: expect.stringContaining(IN_PROJECT) });
  expect(await say()).toContain('- weather: fits');
  expect(await doctor()).not.toContain('Examples');
});

test('a changed description needs new examples, and the old serve until then', async () => {
  const box = withWeather();
  set(box, [weather]);
  box.write({ [SKILL]: skillText('>\n  Gives\n  forecasts.') });
  expect(await needed(box)).toEqual([]);
  box.write({ [SKILL]: skillText('Gives forecasts and tides.') });
  expect(await needed(box)).toEqual(['weather changed']);
  expect(await suggested(box, PROMPT)).toEqual(['weather']);
});

test('a skill that only the person can invoke needs none', async () => {
  const box = project({ [SKILL]: skillText('X.', 'disable-model-invocation: true\n') });
  expect(await needed(box)).toEqual([]);
});

test('a near miss holds a suggestion back', async () => {
  const box = withWeather();
  const prompt = 'bump the helm chart umbrella today';
  const examples = ['umbrella', 'an umbrella today'];
  set(box, [{ ...weather, examples }]);
  expect(await suggested(box, prompt)).toEqual(['weather']);
  set(box, [{ ...weather, examples, not: ['build a Helm umbrella chart'] }]);
  expect(await suggested(box, prompt)).toEqual([]);
});

test("a near miss made of the skill's own words holds a suggestion back by their pairing", async () => {
  const box = withWeather();
  const examples = ['hail warning', 'a forecast for Monday', 'my umbrella'];
  set(box, [{ ...weather, examples, not: ['umbrella hail'] }]);
  expect(await suggested(box, 'umbrella, hail')).toEqual(['weather']);
  expect(await suggested(box, 'umbrella hail')).toEqual([]);
});

describe('where they are kept', () => {
  function withPlugin() {
    const box = project({ '~/kit/skills/weather/SKILL.md': skillText('Gives forecasts.') });
    installPlugin(box, 'kit');
    return box;
  }

  test("a plugin's are the person's, under the skill's full name", async () => {
    const box = withPlugin();
    set(box, [weather]);
    expect([namesIn(box, PERSONAL), box.exists(IN_PROJECT)]).toEqual([['kit:weather'], false]);
    expect(await suggested(box, PROMPT)).toEqual(['kit:weather']);
  });

  test('once the team has them, new ones go there too', () => {
    const box = withPlugin();
    set(box, [weather], 'project');
    set(box, [{ ...weather, examples: ['hail'] }]);
    expect(box.read(IN_PROJECT)).toContain('hail');
    expect(box.exists(PERSONAL)).toBe(false);
  });

  test("other skills' entries and people's comments stay", () => {
    const mine = '{\n  // ours\n  "version": 1,\n  "skills": {\n    "old": {"examples": ["a"]}';
    const box = withWeather({ [IN_PROJECT]: `${mine}\n  }\n}\n` });
    set(box, [weather]);
    expect(box.read(IN_PROJECT)).toMatch(/\/\/ ours[\s\S]*"old"[\s\S]*"weather"/);
  });

  test('parallel writers lose nothing', async () => {
    const names = ['a', 'b', 'c', 'd'];
    const box = project(
      Object.fromEntries(names.map((name) => [`.claude/skills/${name}/SKILL.md`, skillText()])),
    );
    const send = (name) =>
      box.cli(['skill', 'examples', 'set'], { input: lines({ ...weather, name }) });
    await Promise.all(names.map(send));
    expect(namesIn(box, IN_PROJECT).sort()).toEqual(names);
  });

  test.each([
    ['<<<<<<< HEAD\n', 'not valid JSON'],
    ['{"version": 2, "skills": {}}', 'a later release'],
    ['{"version": 1, "skills": {"weather": {"examples": "x"}}}', 'skills.weather.examples'],
  ])('a file that cannot be read is named and kept: %s', async (text, cause) => {
    const box = withWeather({ [IN_PROJECT]: text });
    expect(() => set(box, [weather])).toThrow(cause);
    expect(box.read(IN_PROJECT)).toBe(text);
    const { notice, context } = await box.hook('UserPromptSubmit', { prompt: 'weather forecasts' });
    expect([notice, context]).toEqual([
      expect.stringContaining(cause),
      expect.stringContaining('- weather'),
    ]);
  });
});

describe("a skill's own trigger prompts", () => {
  const evals = { [EVALS]: { should_trigger: [PROMPT] } };
  const status = async (box) => (await testTriggers(box.host(), box.path(`${SKILL}/..`))).status;

  test('count as examples, from the next prompt on', async () => {
    const box = withWeather();
    expect(await suggested(box, PROMPT)).toEqual([]);
    box.write(evals);
    expect([await suggested(box, PROMPT), await needed(box)]).toEqual([['weather'], []]);
  });

  test('are read again when they are edited', async () => {
    const box = withWeather({ [EVALS]: { should_trigger: ['is it windy'] } });
    expect(await suggested(box, PROMPT)).toEqual([]);
    box.write(evals);
    expect(await suggested(box, PROMPT)).toEqual(['weather']);
  });

  test('do not help in its test, even when copied to its examples', async () => {
    const box = withWeather(evals);
    expect(await status(box)).toBe('fail');
    set(box, [{ ...weather, examples: ['Do I need an umbrella tomorrow?'] }]);
    expect(await status(box)).toBe('fail');
    set(box, [weather]);
    expect(await status(box)).toBe('pass');
  });
});

describe('the input', () => {
  test.each([
    ['{"name": "weather"', 'Not valid JSON'],
    ['"weather"', 'Expected {"name"'],
    [lines({ examples: ['a'] }), '"name" must be'],
    [lines({ ...weather, name: 'wether' }), 'Did you mean weather?'],
    [lines({ ...weather, examples: [' '] }), '"examples" is empty'],
    [lines({ ...weather, not: 'a' }), '"not" must be a list of strings'],
    [lines({ ...weather, example: [] }), 'Did you mean examples?'],
    [lines({ ...weather, examples: ['x'.repeat(501)] }), 'limit of 500'],
  ])('a bad line is named, and the others are saved: %s', (bad, cause) => {
    const box = withWeather();
    const { problems } = teach(box.host(), readLessons(`${lines(weather)}\n\n${bad}`));
    expect(problems).toEqual([{ line: 3, message: expect.stringContaining(cause) }]);
    expect(JSON.parse(box.read(IN_PROJECT)).skills.weather.examples).toEqual(weather.examples);
  });

  test('is a finding when a line is bad, and wrong usage when there is none', async () => {
    const run = (input) => withWeather().cli(['skill', 'examples', 'set'], { input });
    expect([(await run('{')).code, (await run('\n')).code]).toEqual([1, 2]);
  });

  test('reads the same as lines, as a list, in a fence and with any line ends', () => {
    const text = fc.string({ unit: 'grapheme', minLength: 1 }).map((text) => `a${text}z`);
    const list = (minLength) => fc.uniqueArray(text, { minLength, maxLength: 3 });
    const lesson = fc.record({ name: text, examples: list(1), not: list(0) });
    const property = fc.property(fc.array(lesson, { minLength: 1, maxLength: 3 }), (lessons) => {
      const forms = [
        lines(...lessons).replaceAll('\n', '\r\n'),
        JSON.stringify(lessons, null, 2),
        `\`\`\`jsonl\n${lines(...lessons)}\n\`\`\`\n`,
      ];
      for (const form of forms) expect(readLessons(form).map((one) => one.lesson)).toEqual(lessons);
    });
    fc.assert(property, { seed: 17 });
  });

  test('of any kind gives a lesson or a problem for each line', () => {
    const property = fc.property(fc.array(fc.oneof(fc.json(), fc.string())), (pieces) => {
      for (const { lesson, problem } of readLessons(pieces.join('\n')))
        expect(problem ?? lesson.name).toMatch(/\S/);
    });
    fc.assert(property, { seed: 17 });
  });
});
