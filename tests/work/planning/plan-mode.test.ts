import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { SAVED_AS } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';

const FILE = '~/.claude/plans/quiet-otter.md';
const PLAN = '# Limit requests\n\n## Overview\nA café.\n\n- [ ] Add the bucket\n';

const approve = (box) =>
  box.hook('PostToolUse', {
    tool_name: 'ExitPlanMode',
    tool_response: { plan: PLAN, filePath: box.path(FILE) },
  });

describe('an approved plan', () => {
  test('gets one line that offers to track it', async () => {
    const box = sandbox({ [FILE]: PLAN });
    const { context } = await approve(box);
    expect(context.split('\n')).toEqual([
      expect.stringContaining(`workflow new <name> --from '${box.path(FILE)}'`),
    ]);
  });

  test('writes nothing in the project', async () => {
    const box = sandbox({ [FILE]: PLAN });
    await approve(box);
    expect(box.git('status', '--porcelain', '--ignored')).toBe('');
  });

  test('is not said to be in a file that does not exist', async () => {
    expect((await approve(sandbox())).context).toContain('--from <a file with its text>');
  });

  test('gets no offer when planOffer is off', async () => {
    const box = sandbox({ [FILE]: PLAN });
    box.configure({ planOffer: { enabled: false } });
    expect(await approve(box)).toMatchObject({ started: true, raw: undefined });
  });
});

describe('new --from', () => {
  const adopt = (box, ...args) => box.cli(['new', 'limit', '--from', box.path(FILE), ...args]);

  test('keeps the plan byte for byte', async () => {
    const saved = SAVED_AS['UTF-16 LE'](PLAN);
    const box = sandbox({ [FILE]: saved });
    await adopt(box);
    expect(readFileSync(box.path('plans/limit/plan.md'))).toEqual(saved);
  });

  test('makes work that is valid once it has a task', async () => {
    const box = sandbox({ [FILE]: PLAN });
    await adopt(box);
    await box.cli(['task', 'add', 'Add the bucket', '--check', 'true']);
    expect((await box.cli(['validate'])).stdout).toBe('Valid.\n');
  });

  test.each([
    ['a missing file', {}, [], 'There is no file'],
    ['a zip file', { [FILE]: Buffer.from(zipSync({ 'a.md': Buffer.from(PLAN) })) }, [], 'not text'],
    ['an empty file', { [FILE]: '\n' }, [], 'is empty'],
    [
      'a folder with a plan',
      { [FILE]: PLAN, 'x/plan.md': 'Mine' },
      ['--dir', 'x'],
      'already exists',
    ],
  ])('refuses %s, and writes nothing', async (_, files, args, message) => {
    const box = sandbox(files);
    expect((await adopt(box, ...args)).stderr).toContain(message);
    expect(box.git('status', '--porcelain')).toBe('');
  });
});
