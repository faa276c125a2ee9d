import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testPackages } from '../../support/sandbox.ts';
import { install, link, places, processesOf, typedProject } from '../types/fixture.ts';

const PRICE = 'old: int = "old"\n\n\ndef gross(net: int) -> int:\n    return net\n';
const FILES = {
  'tsconfig.json': undefined,
  'src/shop/__init__.py': 'from .price import gross as gross\n',
  'src/shop/price.py': PRICE,
  'src/app.py': 'import shop\n\ntotal: int = shop.gross(1)\n',
};
const WRONG = 'n: int = "x"\n';

function open(tool, files) {
  const box = typedProject(undefined, { ...FILES, ...files });
  if (tool) install(box, tool);
  return box;
}

describe.each([
  ['pyright', { 'pyrightconfig.json': {} }],
  ['basedpyright', { 'pyproject.toml': '[tool.basedpyright]\ntypeCheckingMode = "standard"\n' }],
])('%s', (tool, settings) => {
  test('a new error is reported, and an old one that moved is not', async () => {
    const answer = await open(tool, settings).edit('src/shop/price.py', WRONG + PRICE);
    expect(places(answer)).toEqual(['src/shop/price.py:1:10 reportAssignmentType']);
  });

  test('a broken importer is named, until it is mended', async () => {
    const box = open(tool, settings);
    const answer = await box.replace('src/shop/price.py', 'net: int', 'net: int, rate: int');
    expect(places(answer)).toEqual(['src/app.py:3:14 reportCallIssue']);
    await box.replace('src/app.py', '(1)', '(1, 2)');
    expect((await box.hook('Stop')).raw).toBeUndefined();
  });
});

test('a module that is written after its importer mends the import', async () => {
  const box = open('pyright', { 'pyrightconfig.json': {} });
  const early = await box.append('src/app.py', 'from shop.tax import rate\n');
  expect(places(early)).toEqual(['src/app.py:4:6 reportMissingImports']);
  await box.edit('src/shop/tax.py', 'rate = 1\n');
  expect((await box.hook('Stop')).raw).toBeUndefined();
});

test("packages come from the project's virtual environment, also those installed meanwhile", async () => {
  const box = open('pyright', { 'pyproject.toml': '[tool.pyright]\n' });
  execFileSync('python3', ['-m', 'venv', '--without-pip', box.path('.venv')]);
  const packages = `.venv/lib/${readdirSync(box.path('.venv/lib'))[0]}/site-packages`;
  box.write({ [`${packages}/acme/__init__.py`]: 'size: int = 1\n' });
  const answer = await box.edit('src/a.py', 'from acme import size\nname: str = size\n');
  expect(places(answer)).toEqual(['src/a.py:2:13 reportAssignmentType']);

  box.write({ [`${packages}/acme_extra/__init__.py`]: 'name = ""\n' });
  expect((await box.edit('src/a.py', 'from acme_extra import name\n')).raw).toBeUndefined();
});

test('the tool in the virtual environment is enough, with no settings', async () => {
  const box = open(undefined, { '.venv/pyvenv.cfg': '' });
  const server = 'basedpyright-langserver';
  link(box, `.venv/bin/${server}`, join(testPackages, '.bin', server));
  expect(places(await box.edit('src/a.py', WRONG))).toEqual(['src/a.py:1:10 reportAssignmentType']);
});

test('files that the settings leave out are not checked', async () => {
  const box = open('pyright', {
    'pyproject.toml': '[tool.pyright]\ninclude = ["src"]\nexclude = ["**/legacy"]\n',
  });
  for (const file of ['scripts/a.py', 'src/legacy/a.py'])
    expect((await box.edit(file, WRONG)).raw).toBeUndefined();
  expect(processesOf(box).compilers).toEqual([]);
});

test('nothing starts in a project that has not set it up', async () => {
  const box = open(undefined, { 'pyproject.toml': '[tool.mypy]\n' });
  expect((await box.edit('src/a.py', WRONG, { announced: true })).raw).toBeUndefined();
  expect(processesOf(box).workers).toEqual([]);
});

test('settings without the tool are mentioned once, and doctor says what to install', async () => {
  const box = open(undefined, { 'pyrightconfig.json': {} });
  expect((await box.edit('src/a.py', WRONG)).context).toMatch(/pyright .* is not installed/);
  expect((await box.edit('src/b.py', WRONG)).raw).toBeUndefined();
  expect((await box.cli(['doctor'])).stdout).toContain('pip install pyright');
});

test('broken settings are named', async () => {
  const box = open('pyright', { 'pyrightconfig.json': '{ "include": ' });
  expect((await box.edit('src/a.py', WRONG)).context).toMatch(/failed.*pyrightconfig\.json/);
});

test('`workflow typecheck` lists the errors of a folder', async () => {
  const { json } = await open('pyright', {}).cli(['typecheck', 'src', '--json']);
  expect(json.errors).toMatchObject([
    { file: 'src/shop/price.py', line: 1, code: 'reportAssignmentType' },
  ]);
});
