import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFrontMatter } from '../../../src/client/front-matter.ts';
import {
  describeTriggerTest,
  testTriggers,
} from '../../../src/skills/authoring/trials/trigger-test.ts';
import { pluginRoot } from '../../support/sandbox.ts';
import { workshop } from './helpers.ts';

const SKILLS = ['skill-factory', 'skill-authoring', 'command-authoring', 'hook-authoring'];

test.each(SKILLS)('%s is suggested for its own prompts only', async (name) => {
  const result = await testTriggers(workshop().host(), join(pluginRoot, 'skills', name));
  expect(result.status, describeTriggerTest(result)).toBe('pass');
});

test('their names and descriptions, with the auditor, fit in 700 bytes', () => {
  const files = [...SKILLS.map((name) => `skills/${name}/SKILL.md`), 'agents/skill-auditor.md'];
  const entries = files.map(
    (file) => readFrontMatter(readFileSync(join(pluginRoot, file), 'utf8')).data,
  );
  const text = entries.map(({ name, description }) => `workflow:${name}${description}`).join('');
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(700);
});
