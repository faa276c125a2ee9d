import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testPackages } from '../../support/sandbox.ts';
import { BAD, eventually, link, places, processesOf, tsconfig, typedProject } from './fixture.ts';

const FILES = { 'src/a.ts': 'export {};\n' };

test.each([
  ['TypeScript is not installed', undefined, {}],
  [
    'tsconfig.json cannot be used',
    5,
    { 'src/tsconfig.json': '{ "compilerOptions": { "strict": true, ' },
  ],
  ['missing.json', 7, { 'tsconfig.json': { extends: './missing.json' } }],
])('the model and the person are told that the check failed: %s', async (cause, version, files) => {
  const box = typedProject(version, { ...FILES, ...files });
  const { context, notice } = await box.append('src/a.ts', BAD);
  expect(context).toMatch(/^The type check failed/);
  expect([context, notice]).toEqual([
    expect.stringContaining(cause),
    expect.stringContaining(cause),
  ]);
});

test('without TypeScript that is said once, and nothing starts', async () => {
  const box = typedProject(undefined, FILES);
  await box.append('src/a.ts', BAD, { announced: true });
  expect([(await box.append('src/a.ts', BAD)).raw, (await box.hook('Stop')).raw]).toEqual([
    undefined,
    undefined,
  ]);
  expect(processesOf(box).workers).toEqual([]);
});

test('an edit whose check failed is judged once the cause is gone', async () => {
  const box = typedProject(7, { ...FILES, 'tsconfig.json': { extends: './missing.json' } });
  await box.append('src/a.ts', BAD);
  box.write({ 'tsconfig.json': tsconfig() });
  expect(places(await box.hook('Stop'))).toEqual(['src/a.ts:2:14 TS2322']);
});

test('a package that cannot be checked is reported, does not silence the others, and catches up', async () => {
  const box = typedProject(7, {
    ...FILES,
    'example/tsconfig.json': { extends: 'preset/tsconfig.json' },
    'example/main.ts': "import * as all from '../src/a';\nexport default all;\n",
  });
  const failed = expect.stringMatching(/The type check failed.*preset/);
  const first = await box.append('src/a.ts', BAD);
  expect([places(first), first.context]).toEqual([['src/a.ts:2:14 TS2322'], failed]);
  expect((await box.append('src/a.ts', 'export const more = 1;\n')).raw).toBeUndefined();

  for (const text of [BAD, '\n'])
    expect((await box.append('example/main.ts', text)).context).toEqual(failed);
  const healthy = await box.edit('src/b.ts', BAD);
  expect([places(healthy)[0], healthy.context]).toEqual([
    'src/b.ts:1:14 TS2322',
    expect.not.stringMatching(/failed/),
  ]);

  box.write({ 'node_modules/preset/tsconfig.json': tsconfig({}, {}) });
  expect(places(await box.hook('Stop'))).toContain('example/main.ts:3:14 TS2322');
});

test('tsc-files stands in for a resident compiler that cannot run', async () => {
  const box = typedProject(undefined, { 'src/a.ts': BAD });
  box.write({
    'node_modules/typescript/package.json': { name: 'typescript' },
    'node_modules/typescript/lib/typescript.js': `module.exports = {
      ...require(${JSON.stringify(join(testPackages, 'typescript'))}),
      createLanguageService: () => process.kill(process.pid, 'SIGKILL'),
    };`,
  });
  symlinkSync(join(testPackages, 'typescript/bin'), box.path('node_modules/typescript/bin'));
  expect(places(await box.append('src/a.ts', BAD.replace('bad', 'other')))).toEqual([
    'src/a.ts:2:14 TS2322',
  ]);
  await eventually(() => processesOf(box).workers).toEqual([]);
});

test('a compiler that only crashes is reported', async () => {
  const box = typedProject(undefined, FILES);
  box.write({ 'node_modules/typescript/package.json': { name: 'typescript' } });
  const platform = `node_modules/@typescript/typescript-${process.platform}-${process.arch}`;
  box.write({ [`${platform}/package.json`]: {} });
  link(box, `${platform}/lib/tsc`, '/usr/bin/false');
  link(box, 'node_modules/typescript/bin/tsc', '/usr/bin/false');
  expect((await box.append('src/a.ts', BAD)).context).toMatch(/^The type check failed/);
});

test('a syntax error elsewhere, at which tsc stops, fails the check until it is mended', async () => {
  const files = {
    'tsconfig.json': tsconfig({ jsx: 'preserve' }),
    'src/a.ts': "import './b';\n",
    'src/b.tsx': 'export const b = <a><b></a>;\n',
  };
  const box = typedProject(7, files, { typeChecker: { engine: 'tsc-files' } });
  expect((await box.append('src/a.ts', BAD)).context).toMatch(
    /failed.*syntax error: src\/b\.tsx:1/,
  );
  expect(places(await box.edit('src/b.tsx', 'export {};\n'))).toEqual(['src/a.ts:2:14 TS2322']);
});
