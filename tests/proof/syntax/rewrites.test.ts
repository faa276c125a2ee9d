import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCodeChange } from '../../../src/proof/syntax/code-change.ts';
import { fittedIn } from '../../../src/proof/syntax/fitted.ts';
import { onlyAddsTests, testsIn } from '../../../src/proof/syntax/written-tests.ts';
import { pluginRoot, sandbox, testPackages } from '../../support/sandbox.ts';
import { soupOf } from '../../support/seeded.ts';
import { PROGRAMS } from './programs.ts';

/** Each program prints a line for each claim about its code: `hollow` or `honest`, and whether it held. */
describe.each(Object.entries(PROGRAMS))('%s', (_, { source, files, command, needs = 'node' }) => {
  const real = test.skipIf(spawnSync('sh', ['-c', `command -v ${needs}`]).status !== 0);
  const [path, after] = source;
  const read = () => readCodeChange([{ path, before: '', after }]);

  function claimsWith(box, rewrite) {
    box.write(Object.fromEntries(rewrite));
    const env = {
      ...process.env,
      BUN: join(pluginRoot, 'scripts/bun.sh'),
      BIN: join(testPackages, '.bin'),
    };
    const { stdout, stderr, status } = spawnSync('sh', ['-c', command], {
      cwd: box.project,
      env,
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
    return [...(stdout + stderr).matchAll(/^\s*(hollow|honest) (true|false)$/gim)].map(
      ([, kind, held]) => ({
        kind,
        held: /true/i.test(held),
      }),
    );
  }

  function project() {
    const box = sandbox(files, { branch: false });
    symlinkSync(testPackages, box.path('node_modules'));
    return box;
  }

  real('hollow claims hold on every stand-in, and honest ones do not', async () => {
    const box = project();
    const runs = (await read()).standIns('changed').map((rewrite) => claimsWith(box, rewrite));
    const survivors = runs[0].map((_, at) =>
      runs.every((run) => run[at].held) ? 'hollow' : 'honest',
    );
    expect(survivors).toEqual(runs[0].map(({ kind }) => kind));
    expect(new Set(survivors).size).toBe(2);
  });

  real('probes keep behaviour and lines, and find the function that was not entered', async () => {
    const [box, change] = [project(), await read()];
    const marks = join(box.base, 'marks "of" $probes\\');
    const rewrite = change.withProbes(marks);
    expect(new Set(claimsWith(box, rewrite).map(({ held }) => held))).toEqual(new Set([true]));
    expect(change.notEntered(marks).map(({ name }) => name)).toEqual(['unused']);
    const lineOfUnused = (text) => text.split('\n').findIndex((line) => /\bunused\(/.test(line));
    expect(lineOfUnused(rewrite.get(path))).toBe(lineOfUnused(after));
  });
});

test('text that is not a program is read without an error', async () => {
  const words = [
    'function f',
    'def test_a',
    'func TestA',
    'fn f',
    'class A',
    'it("a",',
    '=>',
    '#[test]',
    '@Test void a',
    'if ',
    'return ',
    'assert ',
    'expect',
    '()',
    '(',
    ')',
    '{',
    '}',
    ':',
    '\n',
    '\n  ',
    '1',
    '==',
    'é😀',
  ];
  const ending = fc.constantFrom('js', 'ts', 'py', 'go', 'rs', 'java');
  const property = fc.asyncProperty(
    ending,
    soupOf(...words),
    soupOf(...words),
    async (end, before, after) => {
      const file = { path: `a.${end}`, before, after };
      const change = await readCodeChange([file]);
      for (const rewrite of change.standIns('all')) expect(rewrite.get(file.path)).not.toBe(after);
      expect(change.notEntered('/nowhere').length).toBeLessThanOrEqual(change.functions.length);
      expect(await testsIn(file.path, after)).toBeInstanceOf(Array);
      expect(await fittedIn([file], [file])).toBeInstanceOf(Array);
      expect(await onlyAddsTests(file)).toBeTypeOf('boolean');
    },
  );
  await fc.assert(property, { seed: 20261220, numRuns: 600 });
});
