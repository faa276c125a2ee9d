import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFrontMatter } from '../../src/client/front-matter.ts';
import { annotationsOf, stepSummaryOf, withoutCommands } from '../../src/delivery/actions.ts';
import { apply, NONE, PRICE_PROJECT, priceTests, TWO, WITH_TAX } from '../support/proof.ts';
import { pluginRoot, sandbox, start } from '../support/sandbox.ts';
import { holds, soupOf } from '../support/seeded.ts';

const actionText = readFileSync(join(pluginRoot, 'action.yml'), 'utf8');
const action = readFrontMatter(`---\n${actionText}---\n`).data;
const hasActionlint = spawnSync('actionlint', ['--version']).status === 0;

const FAILING = { 'test/price.test.js': priceTests(TWO, NONE) };
const SKIPPED = { 'test/price.test.js': priceTests(TWO, NONE.replace('test(', 'test.skip(')) };

/** Checks a branch out as actions/checkout does, one commit deep, and runs the action's steps there. */
async function runAction(before, change, { inputs = {}, isOffline = false } = {}) {
  const box = sandbox({ ...PRICE_PROJECT, ...before });
  apply(box, change);
  box.commit('feat: the work');
  const checkout = join(box.base, 'ci');
  box.git('clone', '-q', '--depth=1', `file://${box.project}`, checkout);
  if (isOffline) box.git('-C', checkout, 'remote', 'set-url', 'origin', join(box.base, 'gone'));

  const evaluate = (text = '') =>
    text.replace(/\$\{\{ (.*?) \}\}/g, (_, expression) => {
      const name = /^inputs\.(.*)/.exec(expression)?.[1];
      return name ? (inputs[name] ?? action.inputs[name].default) : '';
    });
  const runner = {
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTION_PATH: pluginRoot,
    GITHUB_BASE_REF: 'main',
    GITHUB_STEP_SUMMARY: box.path('~/summary.md'),
  };
  box.write({ '~/summary.md': '' });
  let result = {};
  for (const step of action.runs.steps) {
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [name, evaluate(value)]);
    result = await start('bash', ['-eo', 'pipefail', '-c', evaluate(step.run)], {
      cwd: join(checkout, evaluate(step['working-directory'])),
      env: { ...box.env, ...runner, ...Object.fromEntries(own) },
    });
    if (result.code !== 0) break;
  }
  return { ...result, summary: box.read('~/summary.md') };
}

describe('the action, on a shallow clone of a branch with no task', () => {
  test('passes honest work', async () => {
    expect(await runAction({}, WITH_TAX)).toMatchObject({
      code: 0,
      summary: expect.stringContaining('**proven** (what no task covers)'),
    });
  });

  test('fails a skipped test, and marks its line', async () => {
    expect(await runAction(FAILING, SKIPPED)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('::error file=test/price.test.js,line=5,title=dropped::'),
      summary: expect.stringContaining('**weakened**'),
    });
  });

  test('with strict, fails what is only checked by the given command', async () => {
    const inputs = { strict: 'true', check: `node --test && echo "it's $HOME"` };
    expect(await runAction({}, { 'src/other.js': '' }, { inputs })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('checked:'),
      stderr: expect.stringContaining(inputs.check),
    });
  });

  test('names the shallow clone when it cannot be deepened', async () => {
    expect(await runAction({}, WITH_TAX, { isOffline: true })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('This clone is shallow'),
    });
  });

  test('fails code for which there is nothing to run', async () => {
    expect(await runAction({ 'package.json': {} }, WITH_TAX)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('No test command was run'),
    });
  });
});

test.skipIf(!hasActionlint).each([
  ['base', 0],
  ['no-such-input', 1],
])('actionlint, on a workflow that gives the action %s, exits %i', (input, code) => {
  const steps = `      - uses: ./proof\n        with:\n          ${input}: main\n`;
  const box = sandbox({
    'proof/action.yml': actionText,
    '.github/workflows/ci.yml': `on: pull_request\njobs:\n  proof:\n    runs-on: ubuntu-latest\n    steps:\n${steps}`,
  });
  const { status, stdout } = spawnSync('actionlint', { cwd: box.project, encoding: 'utf8' });
  expect(status, stdout).toBe(code);
});

describe("a test's name stays text", () => {
  const names = soupOf('\n', '\r', '::error::', '%0A', ',', '<img src=x>', '[a](b)', '`', '##[a]');
  const gradedWith = (text) => ({
    title: text,
    root: '/',
    standing: 'weakened',
    why: text,
    findings: [{ kind: 'bent', message: text, file: 'a.js', line: 1 }],
  });

  test('in annotations and in the log', () => {
    holds(names, (text) => {
      const [, onLine, ...rest] = annotationsOf(gradedWith(text))
        .join('\n')
        .split(/[\r\n]/);
      expect(rest).toEqual([]);
      const message = onLine.replace('::error file=a.js,line=1,title=bent::', '');
      expect(message.replace(/%(0A|0D|25)/g, (code) => decodeURIComponent(code))).toBe(text);
      expect(withoutCommands(text)).not.toMatch(/^\s*::|##\[/m);
    });
  });

  test('in the summary', () => {
    holds(names, (text) => {
      const unescaped = stepSummaryOf([gradedWith(text)]).replace(/\\./g, '');
      expect(unescaped).not.toMatch(/[<[`]/);
      expect(unescaped.trim().split('\n')).toHaveLength(5);
    });
  });
});
