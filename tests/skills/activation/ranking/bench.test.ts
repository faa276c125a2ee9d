import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fired, fitThreshold, heldOut } from '../../../../bench/routing/figures.ts';
import { pluginRoot, sandbox, start } from '../../../support/sandbox.ts';
import { skills } from './catalogue.ts';

const lines = (rows) => rows.map((row) => JSON.stringify(row)).join('\n');

function bench(files) {
  const box = sandbox(files, { branch: false });
  const script = [join(pluginRoot, 'scripts/bun.sh'), join(pluginRoot, 'bench/routing.ts'), '.'];
  return start('sh', script, { cwd: box.project, env: box.env });
}

test('counts hits, misses and false alarms by kind', async () => {
  const { stdout, code } = await bench({
    'skills.jsonl': lines(
      skills.map((skill, at) => ({ ...skill, source: `owner/repo${at % 2}@1:SKILL.md` })),
    ),
    'prompts.jsonl': lines([
      { prompt: 'kafka consumer lag', expect: ['kafka-consumers'], kind: 'named' },
      { prompt: 'bill them for March', expect: ['invoices'], kind: 'oblique' },
      { prompt: 'terraform state drift', expect: [], kind: 'near' },
      ...['ok', 'go on', 'thanks'].map((prompt) => ({ prompt, expect: [], kind: 'chat' })),
    ]),
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/top three +2 +50\.0%.*\n +named +1 +100\.0%.*\n +oblique +1 +0\.0%/);
  expect(stdout).toMatch(/fire +4 +25\.0%.*\n +near +1 +100\.0%.*\n +chat +3 +0\.0%/);
  expect(stdout).toContain('Held out by repository (2)');
});

test.each([
  [{}, 'skills.jsonl is missing'],
  [{ 'skills.jsonl': `${lines([skills[0]])}\n{"name": "x"}` }, 'line 2: description'],
  [
    { 'skills.jsonl': lines(skills), 'prompts.jsonl': lines([{ prompt: 'a', expect: ['b'] }]) },
    'expects b',
  ],
])('names what is wrong with a folder', async (files, message) => {
  expect(await bench(files)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test('a held-out repository has no say in its own threshold', () => {
  const trial = (fold, score, wanted) => ({ fold, score, expect: wanted, names: ['x'] });
  const trials = [trial('a', 2, ['x']), trial('a', 1, []), trial('b', 9, ['x']), trial('b', 5, [])];
  expect(fitThreshold(trials)).toBe(9);
  expect(heldOut(trials).map(fired)).toEqual([false, false, true, true]);
});
