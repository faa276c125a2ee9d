import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, ratesOf, sharp } from '../../../../bench/routing/fit.ts';
import { START } from '../../../../bench/routing/start.ts';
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

async function fitted(examples: object) {
  const lines = (...rows) => rows.map((row) => JSON.stringify(row)).join('\n');
  const box = sandbox(
    {
      'skills.jsonl': lines(...skills),
      'prompts.jsonl': lines({ prompt: 'bill the customer', expect: ['invoices'] }),
      'examples.jsonl': lines(examples),
    },
    { branch: false },
  );
  const scripts = ['scripts/bun.sh', 'bench/fit-ranking.ts'].map((path) => join(pluginRoot, path));
  return (await start('sh', [...scripts, '.'], { cwd: box.project, env: box.env })).stdout;
}

test('the script moves the numbers for examples, and not the figures without them', async () => {
  const stdout = await fitted({ name: 'invoices', examples: ['bill a customer for March'] });
  expect(stdout).toMatch(/^exampleWord: [\d.]+ -> [\d.]+$/m);
  expect(stdout).toMatch(/no examples: 0.0% hits.*-> 0.0% hits.*\n.*jsonl: .*-> 100.0% hits/);
});

test('a number that the prompts say nothing about is where the fit started', async () => {
  const stdout = await fitted({ name: 'invoices', examples: ['bill a customer for March'] });
  expect(stdout).toContain(`nearMiss: ${TUNING.nearMiss} -> ${START.nearMiss}\n`);
});
