import { describe, expect, test } from 'vitest';
import { project, rowsOf } from '../../support/runners.ts';

const NODE = "const { describe, test, before } = require('node:test');\n";
const rowsFor = async (files, command, options) =>
  rowsOf(await project({ 'package.json': {}, ...files }).check(command, options));

describe("node's runner", () => {
  test('suites and parents are no tests, unless a parent alone failed', async () => {
    const file = `${NODE}describe('suite', () => test('parent', (t) => t.test('child', () => {})));
      test('alone', async (t) => { await t.test('fine', () => {}); throw new Error('no'); });
      test('later', { todo: true }, () => { throw new Error('no'); });
      test('slow', { timeout: 10 }, () => new Promise((done) => setTimeout(done, 500)));`;
    expect(await rowsFor({ 'a.test.js': file }, 'node --test --test-reporter=spec')).toEqual([
      'a.test.js | alone > fine | passed',
      'a.test.js | alone | error',
      'a.test.js | later | skipped',
      'a.test.js | slow | timeout',
      'a.test.js | suite > parent > child | passed',
    ]);
  });

  test('a script of assertions is a test, and a file without any is not', async () => {
    const files = {
      'empty.test.js': `${NODE}// test('gone', () => {});\n`,
      'good.test.js': "require('node:assert').ok(true);\n",
      'bad.test.js': "require('node:assert').ok(false);\n",
      'killed.test.js': `${NODE}process.kill(process.pid, 'SIGKILL');\n`,
    };
    expect(await rowsFor(files, 'node --test')).toEqual([
      'bad.test.js | bad.test.js | assertion',
      'good.test.js | good.test.js | passed',
      'killed.test.js did not load',
    ]);
  });

  test.each(['node a.test.js', 'node all.js', `'${process.execPath}' --test --watch`])(
    'a test is reported once by %s',
    async (command) => {
      const files = {
        'a.test.js': `${NODE}test('one', () => {});`,
        'all.js': "require('node:test').run({ files: ['a.test.js'] }).resume();",
      };
      expect(await rowsFor(files, command)).toEqual(['a.test.js | one | passed']);
    },
  );

  test('a file that was compiled from a wanted one is run', async () => {
    const files = { 'dist/a.test.js': `${NODE}test('one', () => {});` };
    expect(await rowsFor(files, 'node --test', { only: ['src/a.test.ts'] })).toHaveLength(1);
  });
});

describe.each([
  ['vitest run --globals --retry 1', '', 'beforeAll'],
  ['jest', 'jest.retryTimes(1);', undefined],
  ['mocha --retries 1 a.test.js', '', 'before'],
])('%s', (command, head, setUp) => {
  test('a retried test has its last outcome, under its suites', async () => {
    const file = `${head} let tries = 0;
      describe('outer', () => { describe('inner', () => { it('flaky', () => { if (!tries++) throw new Error('no'); }); }); });`;
    expect(await rowsFor({ 'a.test.js': file }, command)).toEqual([
      'a.test.js | outer > inner > flaky | passed',
    ]);
  });

  test('a runner that a test starts is neither reported nor narrowed', async () => {
    const files = {
      'inner.cjs': `${NODE}test('inner', () => require('node:fs').writeFileSync('ran', process.env.NODE_OPTIONS ?? 'plain'));`,
      'a.test.js':
        "it('outer', () => { require('node:child_process').execSync('node --test inner.cjs'); });",
    };
    const box = project({ 'package.json': {}, ...files });
    expect(rowsOf(await box.check(command, { only: ['a.test.js'] }))).toEqual([
      'a.test.js | outer | passed',
    ]);
    expect(box.read('ran')).toBe('plain');
  });

  if (setUp)
    test('a failed set-up is no failed or skipped test', async () => {
      const file = `describe('s', () => { ${setUp}(() => { throw new Error('no'); }); it('waits', () => {}); });`;
      expect(await rowsFor({ 'a.test.js': file }, command)).toEqual(['a.test.js did not load']);
    });
});

test('vitest writes no missing snapshot', async () => {
  const box = project({ 'a.test.js': "it('new', () => expect(1).toMatchSnapshot());" });
  expect(rowsOf(await box.check('vitest --globals'))).toEqual(['a.test.js | new | assertion']);
  expect(box.exists('__snapshots__')).toBe(false);
});

test("vitest still writes its configuration's JUnit file, which is not counted again", async () => {
  const box = project({
    'vitest.config.mjs':
      "export default { test: { globals: true, reporters: ['junit'], outputFile: 'out.xml' } };",
    'a.test.js': "it('one', () => {});",
  });
  const result = await box.check('vitest', { reports: ['*.xml'] });
  expect(rowsOf(result)).toEqual(['a.test.js | one | passed']);
  expect(box.read('out.xml')).toContain('name="one"');
});

test('mocha loads a file of root hooks though it is not wanted, also in parallel', async () => {
  const files = {
    'test/a.js': "it('needs it', () => shared);",
    'test/setup.js': 'before(() => { global.shared = 1; });',
  };
  const options = { only: ['test/a.js'] };
  const rows = ['test/a.js | needs it | passed'];
  expect(await rowsFor(files, 'mocha', options)).toEqual(rows);
  expect(
    await rowsFor({ 'test/a.js': "it('needs it', () => {});" }, 'mocha -p -j 2', options),
  ).toEqual(rows);
});

test.each(['vitest run', 'jest', 'node --test', 'bun test', 'ava', 'python3 -m unittest'])(
  '%s gives an empty report when it finds no test',
  async (command) => expect(await rowsFor({}, command)).toEqual([]),
);
