import { chmodSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../../support/sandbox.ts';

const KEY = `key = "AKIA${'A'.repeat(16)}"\n`;

const commit = (box, ...args) => box.cli(['commit', 'create', ...args], { input: 'fix: it' });
const committed = (box) =>
  box.git('show', '--name-status', '--no-renames', '--format=').replaceAll('\t', ' ').split('\n');

describe('a file that was taken out of the index', () => {
  test.each([
    ['ignored and named', '.env\n', ['.env', '.gitignore']],
    ['ignored', '.env\n', []],
    ['not ignored', '', []],
  ])('is committed as removed when it is %s', async (_, ignored, paths) => {
    const box = sandbox({ '.env': 'old' });
    box.write({ '.env': KEY, '.gitignore': ignored });
    box.git('rm', '-qf', '--cached', '.env');
    await commit(box, ...paths);

    expect(committed(box)).toEqual(['D .env', 'A .gitignore']);
    expect(box.read('.env')).toBe(KEY);
  });

  test('is committed when it was written anew', async () => {
    const box = sandbox({ 'a.js': 'old' });
    box.git('rm', '-q', 'a.js');
    box.write({ 'a.js': 'new' });
    await commit(box);
    expect(committed(box)).toEqual(['M a.js']);
  });
});

describe('the scan', () => {
  test.each([
    ['marked -diff', { '.gitattributes': '*.cfg -diff', 'a.cfg': KEY }],
    ['in UTF-16', { 'a.cfg': Buffer.from(KEY, 'utf16le') }],
    ['of several megabytes', { 'a.cfg': 'x\n'.repeat(2 ** 20) + KEY }],
  ])('finds a secret in a file %s', async (_, files) => {
    const box = sandbox({ 'a.cfg': 'old' });
    box.write(files);
    expect((await commit(box)).stderr).toContain('a.cfg looks like a secret');
  });

  test('finds a staged secret whose file is gone', async () => {
    const box = sandbox();
    box.write({ 'a.cfg': KEY });
    box.git('add', 'a.cfg');
    rmSync(box.path('a.cfg'));
    expect((await commit(box, '--staged-only')).stderr).toContain('a.cfg looks like a secret');
  });

  test('passes a secret that a clean filter keeps out of the commit', async () => {
    const box = sandbox({ '.gitattributes': '*.cfg filter=hide' });
    box.git('config', 'filter.hide.clean', 'tr A x');
    box.write({ 'a.cfg': KEY });
    expect((await commit(box)).code).toBe(0);
  });

  test('passes a line that was committed before', async () => {
    const box = sandbox({ 'a.cfg': KEY });
    box.write({ 'a.cfg': `${KEY}more\n` });
    expect((await commit(box)).code).toBe(0);
  });

  test('leaves no copy of a secret among the objects', async () => {
    const box = sandbox();
    const before = box.git('count-objects');
    box.write({ 'a.cfg': KEY });
    await commit(box);
    expect(box.git('count-objects')).toBe(before);
  });
});

describe('a clone inside the project', () => {
  function withClone() {
    const box = sandbox();
    box.git('clone', '-q', '.', 'vendor/lib');
    box.write({ 'a.js': '' });
    return box;
  }

  test.each(['untracked', 'staged'])('is named and left out when it is %s', async (state) => {
    const box = withClone();
    if (state === 'staged') box.git('add', '.');
    expect((await commit(box)).stdout).toMatch(/vendor\/lib\/? is a git repository of its own/);
    expect(committed(box)).toEqual(['A a.js']);
  });

  test('is committed once it is a submodule', async () => {
    const box = withClone();
    box.git('submodule', 'add', '-q', './vendor/lib', 'vendor/lib');
    await commit(box);
    expect(committed(box)).toContain('A vendor/lib');
  });
});

test.each([
  [[], ['A app/openspec/a.md']],
  [['app'], ['A app/openspec/a.md']],
  [['--staged-only'], ['A app/openspec/a.md']],
  [['app/openspec/active.json'], ['A app/openspec/active.json']],
])("OpenSpec's active.json goes in only by name: %j", async (args, expected) => {
  const box = sandbox();
  box.write({ 'app/openspec/active.json': {}, 'app/openspec/a.md': '' });
  box.git('add', '.');
  await commit(box, ...args);
  expect(committed(box)).toEqual(expected);
});

test("a hook's own changes are committed, and what was held back stays staged", async () => {
  const box = sandbox();
  box.write({
    '.git/hooks/pre-commit': '#!/bin/sh\necho tidy > a.js; git add a.js',
    'a.js': 'untidy',
    'b.js': '',
  });
  chmodSync(box.path('.git/hooks/pre-commit'), 0o755);
  box.git('add', 'b.js');
  await commit(box, 'a.js');

  expect(box.git('show', 'HEAD:a.js')).toBe('tidy');
  expect(box.git('status', '--porcelain')).toBe('A  b.js');
});
