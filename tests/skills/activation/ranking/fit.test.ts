import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, ratesOf, sharp } from '../../../../bench/routing/fit.ts';
import { TUNING } from '../../../../src/skills/activation/ranking/tuning.ts';
import { pluginRoot, sandbox, start } from '../../../support/sandbox.ts';
import { skills } from './catalogue.ts';

const cases = [
  { prompt: 'consumer lag', expect: ['kafka-consumers'] },
  { prompt: 'credit notes', expect: ['invoices'] },
  { prompt: 'commit this and push', expect: [] },
];

test.each([
  ['strict', 4, { hits: 0, falseFires: 0 }],
  ['lax', 0.4, { hits: 1, falseFires: 1 }],
])('a threshold that is too %s is brought back, and nothing else moves', (_, factor, before) => {
  const sample = { skills, cases };
  const wrong = { ...TUNING, evidenceNeeded: factor * TUNING.evidenceNeeded };
  const fitted = fit([sample], wrong, ['evidenceNeeded'], 2);
  expect(ratesOf(sample, wrong, sharp)).toEqual(before);
  expect(ratesOf(sample, fitted, sharp)).toEqual({ hits: 1, falseFires: 0 });
  expect({ ...fitted, evidenceNeeded: 0 }).toEqual({ ...TUNING, evidenceNeeded: 0 });
});

test('the script fits with and without each file of examples', async () => {
  const lines = (...rows) => rows.map((row) => JSON.stringify(row)).join('\n');
  const box = sandbox(
    {
      'skills.jsonl': lines(...skills),
      'prompts.jsonl': lines({ prompt: 'bill the customer', expect: ['invoices'] }),
      'examples.jsonl': lines({ name: 'invoices', examples: ['bill a customer for March'] }),
    },
    { branch: false },
  );
  const scripts = ['bun.sh', 'fit-ranking.ts'].map((name) => join(pluginRoot, 'scripts', name));
  const options = { cwd: box.project, env: box.env };
  const { stdout } = await start('sh', [...scripts, '--only', 'exampleWord', '.'], options);
  expect(stdout).toMatch(
    /^exampleWord: .*\n\n.*no examples: 0.0% hits.*\n.*jsonl: .*-> 100.0% hits/,
  );
});
