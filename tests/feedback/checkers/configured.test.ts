import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { programOnPath } from '../../../src/feedback/checkers/programs.ts';
import { isAlive } from '../../../src/feedback/types/processes.ts';
import { testPackages } from '../../support/sandbox.ts';
import { BAD, eventually, install, places, processesOf, typedProject } from '../types/fixture.ts';

const USER = '~/.claude/super-claude-config.json';
const YAML = {
  command: [join(testPackages, '.bin/yaml-language-server'), '--stdio'],
  extensions: ['.yaml'],
  settings: { yaml: { validate: true, schemaStore: { enable: false } } },
};
const CLANGD = {
  command: ['clangd', '--use-dirty-headers', '--background-index=false'],
  extensions: ['.c', '.h'],
};

const naming = (languageServers) => ({ workflow: { languageServers } });

function open(servers, files = {}, version = undefined) {
  const box = typedProject(version, files);
  box.write({ [USER]: naming(servers) });
  return box;
}

test('yaml-language-server: a new error is reported, and an old one that moved is not', async () => {
  const box = open({ yaml: YAML }, { 'a.yaml': 'old: 1\nold: 2\n' });
  expect((await box.edit('a.yaml', 'first: 0\nold: 1\nold: 2\n')).raw).toBeUndefined();
  const answer = await box.append('a.yaml', 'first: 1\n');
  expect(places(answer)).toEqual([expect.stringMatching(/^a\.yaml:4:/)]);
});

test.runIf(programOnPath('clangd', process.env))(
  'clangd: a broken user of a header is named',
  async () => {
    const box = open(
      { c: CLANGD },
      {
        'price.h': 'int gross(\n  int net\n);\n',
        'cart.c': '#include "price.h"\nint total(void) { return gross(1); }\nint old = missing;\n',
      },
    );
    expect((await box.replace('cart.c', '\n', '\n\n')).raw).toBeUndefined();
    const answer = await box.replace('price.h', 'int net', 'int net, int rate');
    expect(places(answer)).toEqual([
      expect.stringMatching(/^cart\.c:3:\d+ typecheck_call_too_few_args/),
    ]);
    await box.replace('cart.c', '(1)', '(1, 2)');
    expect((await box.hook('Stop')).raw).toBeUndefined();
  },
);

test('a server that is asked for its errors finds a broken importer too', async () => {
  const command = [join(testPackages, '.bin/pyright-langserver'), '--stdio'];
  const box = open(
    { python: { command, extensions: ['.py'] } },
    { 'price.py': 'def gross(net: int): ...\n', 'cart.py': 'from price import gross\ngross(1)\n' },
  );
  expect(places(await box.replace('price.py', 'int', 'str'))).toEqual([
    'cart.py:2:7 reportArgumentType',
  ]);
});

test('an error that an edit of another file has mended is gone', async () => {
  const command = [join(testPackages, '.bin/pyright-langserver'), '--stdio'];
  const box = open(
    { python: { command, extensions: ['.py'] } },
    { 'shop.py': 'from price import *\n', 'price.py': 'net = 1\n', 'cart.py': '' },
  );
  expect(places(await box.edit('cart.py', 'from shop import gross\n'))).toHaveLength(1);
  await box.append('price.py', 'gross = 2\n');
  expect((await box.hook('Stop')).raw).toBeUndefined();
});

test.each([
  '.claude/super-claude-config.json',
  '.claude/settings.json',
  '.claude/settings.local.json',
])("the project's %s cannot start a program", async (file) => {
  const box = typedProject(undefined, {});
  const servers = { own: { command: ['touch', box.path('started')], extensions: ['.txt'] } };
  const customHooks = { languageServers: servers, typeChecker: { languageServers: servers } };
  box.write({ [file]: { ...naming(servers), ...(file.includes('settings') && { customHooks }) } });
  await box.edit('a.txt', 'text', { announced: true });
  await box.hook('Stop');
  expect([box.exists('started'), processesOf(box).workers]).toEqual([false, []]);
});

test('a program that is missing is mentioned once, and by doctor', async () => {
  const box = open({ go: { command: ['no-such-server'], extensions: ['.go'] } });
  expect((await box.edit('a.go', '')).context).toMatch(/no-such-server.*was not found/);
  expect((await box.edit('b.go', '')).raw).toBeUndefined();
  expect((await box.cli(['doctor'])).stdout).toContain('no-such-server');
});

test('a server that crashes is reported, and does not silence TypeScript', async () => {
  const box = open({ broken: { command: ['false'], extensions: ['.txt'] } }, { 'src/a.ts': '' }, 7);
  expect((await box.edit('a.txt', 'text')).context).toMatch(/failed.*broken stopped/);
  const typed = await box.edit('src/a.ts', BAD);
  expect([places(typed), typed.context]).toEqual([
    ['src/a.ts:1:14 TS2322'],
    expect.not.stringMatching(/failed/),
  ]);
  expect(places(await box.hook('Stop'))).toEqual(['src/a.ts:1:14 TS2322']);
});

describe('with more checkers than may stay', () => {
  const ROOTS = ['one', 'two', 'three'];

  async function afterTypeScriptEdit() {
    const settings = Object.fromEntries(ROOTS.map((root) => [`${root}/pyrightconfig.json`, {}]));
    const box = open({ yaml: YAML }, { ...settings, 'src/a.ts': '' }, 7);
    install(box, 'pyright');
    await box.edit('src/a.ts', BAD, { announced: true });
    return box;
  }

  async function editPython(box) {
    for (const root of ROOTS) await box.edit(`${root}/a.py`, 'n: int = ""\n');
  }

  test('only the one whose language is edited starts', async () => {
    expect(processesOf(await afterTypeScriptEdit()).compilers).toHaveLength(1);
  });

  test('the three that were used last stay', async () => {
    const box = await afterTypeScriptEdit();
    const [compiler] = processesOf(box).compilers;
    await editPython(box);
    await eventually(() => isAlive(compiler)).toBe(false);
    expect(processesOf(box).compilers).toHaveLength(3);
  });

  test('the errors of one that had to go are still known at a stop', async () => {
    const box = await afterTypeScriptEdit();
    await editPython(box);
    expect(places(await box.hook('Stop'))).toContain('src/a.ts:1:14 TS2322');
  });

  test('all end with the conversation', async () => {
    const box = await afterTypeScriptEdit();
    await editPython(box);
    const { workers, compilers } = processesOf(box);
    expect(compilers).not.toEqual([]);
    await box.hook('SessionEnd');
    await eventually(() => [...workers, ...compilers].filter(isAlive)).toEqual([]);
  });
});
