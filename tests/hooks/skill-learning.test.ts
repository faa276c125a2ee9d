import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { learnedFile } from '../../src/skills/activation/learning/store.ts';
import { afterMiss, afterOffer } from '../../src/skills/activation/learning/votes.ts';
import { project, skillText } from '../skills/activation/support.ts';

const ODD = 'the zorblat keeps flapping on quuxnet';
const FITTING = 'tides at noon';

function workplace() {
  const box = project({ '.claude/skills/weather/SKILL.md': skillText('Forecasts and tides.') });
  let sessions = 0;
  return {
    ...box,
    /** Conversations of one prompt each, in which the model loads the skill `loads` times. */
    async converse(times, prompt, { loads = 0, agent_id = undefined } = {}) {
      let answer: { context?: string };
      for (let turn = 0; turn < times; turn++) {
        const session_id = `session-${sessions++}`;
        answer = await box.hook('UserPromptSubmit', { prompt, session_id });
        const load = { tool_name: 'Skill', tool_input: { skill: 'weather' }, session_id, agent_id };
        for (let count = 0; count < loads; count++) await box.hook('PostToolUse', load);
      }
      return answer.context;
    },
    async score(prompt) {
      const { ranking } = (await box.cli(['skill', 'match', prompt, '--json'])).json;
      return ranking.find(({ skill }) => skill === 'weather')?.score ?? 0;
    },
    learned: async (...args) => (await box.cli(['skill', 'learned', '--json', ...args])).json,
  };
}

test('one odd prompt changes nothing, however often the skill is loaded for it', async () => {
  const box = workplace();
  await box.converse(1, ODD, { loads: 3 });
  expect(await box.score(ODD)).toBe(0);
});

test('a skill that keeps being loaded unasked comes to be suggested, until a reset', async () => {
  const box = workplace();
  await box.converse(3, ODD, { loads: 1 });
  expect(await box.converse(1, ODD)).toContain('- weather: fits');
  expect(await box.converse(1, 'fix the failing test')).toBeUndefined();
  expect((await box.learned()).skills).toMatchObject([{ skill: 'weather', raised: 3 }]);

  expect(await box.learned('--reset')).toEqual({ forgotten: ['weather'] });
  expect(await box.score(ODD)).toBe(0);
});

test('a suggestion that is ignored again and again weakens, and recovers when taken', async () => {
  const box = workplace();
  const prompt = 'weather forecasts and tides';
  const atFirst = await box.score(prompt);
  await box.converse(2, prompt);
  expect(await box.score(prompt)).toBe(atFirst);
  await box.converse(2, prompt);
  expect(await box.score(prompt)).toBeLessThan(0.9 * atFirst);
  await box.converse(1, prompt, { loads: 1 });
  expect(await box.score(prompt)).toBe(atFirst);
});

test("no word of a prompt is stored, in the skill's weights or anywhere else", async () => {
  const box = workplace();
  await box.converse(2, ODD, { loads: 1 });
  const paths = readdirSync(box.data, { recursive: true }).map((name) => join(box.data, name));
  const stored = paths.filter((path) => statSync(path).isFile()).map(box.read);
  expect(box.read(learnedFile(box.host()))).toContain('"version":1');
  expect(stored.join()).not.toMatch(/zorblat|quuxnet/);
});

test.each([
  ['a slash command', `/plan ${ODD}`, {}],
  ["a subagent's load", ODD, { agent_id: 'agent-1' }],
])('%s teaches nothing', async (_, prompt, more) => {
  const box = workplace();
  await box.converse(1, prompt, { loads: 1, ...more });
  expect((await box.learned()).skills).toEqual([]);
});

test('switched off, it neither learns nor uses what it has learned', async () => {
  const box = workplace();
  await box.converse(3, ODD, { loads: 1 });
  const before = box.read(learnedFile(box.host()));
  box.configure({ skillActivation: { learning: false } });
  expect(await box.converse(1, ODD, { loads: 1 })).toBeUndefined();
  await box.converse(1, FITTING);
  expect([box.read(learnedFile(box.host())), await box.score(ODD)]).toEqual([before, 0]);
});

test('a damaged file is as good as none', async () => {
  const box = workplace();
  box.write({ [learnedFile(box.host())]: '{"version":1,"skills":{"weather":{"w":null}}}' });
  expect(await box.converse(1, FITTING)).toContain('- weather');
});

test('however much is learned, the votes and the words stay few', () => {
  let tallies = {};
  for (let round = 0; round < 300; round++)
    tallies = afterOffer(
      afterMiss(tallies, ['often', `once${round}`], () => 1),
      ['ignored'],
    );
  expect(Object.keys(tallies)).toHaveLength(100);
  expect(tallies).toMatchObject({ often: [8, 1], ignored: [-7, 0], once299: [1, 1] });
});
