import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BAD, MISMATCH, tsconfig, typedProject } from './fixture.ts';

const FILES = {
  'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'dist', composite: true }),
  'src/bad.ts': BAD,
  'src/fine/index.ts': "export { bad } from '../bad';\n",
  'scripts/loose.ts': BAD,
};

test.each([5, 7])(
  'TypeScript %i: lists the errors of the named files, from any folder',
  async (version) => {
    const box = typedProject(version, FILES);
    const { code, stdout } = await box.cli(['typecheck', 'bad.ts', 'fine'], { cwd: 'src' });
    expect([code, stdout]).toEqual([1, `bad.ts:1:14 ${MISMATCH}\n1 type error in 2 files.\n`]);
    expect(box.git('status', '--porcelain')).toBe('');
    expect([readdirSync(box.path('node_modules')), readdirSync(box.env.TMPDIR)]).toEqual([
      ['typescript'],
      [],
    ]);
  },
);

test('checks a declaration file', async () => {
  const files = {
    'tsconfig.json': tsconfig({ skipLibCheck: false }),
    'src/env.d.ts': 'declare const a: Missing;\n',
  };
  expect((await typedProject(7, files).cli(['typecheck', 'src/env.d.ts'])).stdout).toContain(
    'src/env.d.ts:1:18 TS2304',
  );
});

test("another file's error is not taken for a syntax error because of its low code", async () => {
  const files = {
    'src/a.ts': "import './b';\n",
    'src/b.ts': 'export function f() {\n  await 1;\n}\n',
  };
  expect((await typedProject(7, files).cli(['typecheck', 'src/a.ts'])).stdout).toBe(
    'No type errors in 1 file.\n',
  );
});

test('--json says what was checked and what was skipped', async () => {
  const { code, json } = await typedProject(7, FILES).cli([
    'typecheck',
    'src/fine',
    'scripts/loose.ts',
    '--json',
  ]);
  const skipped = [{ file: 'scripts/loose.ts', reason: 'no tsconfig.json includes it' }];
  expect([code, json]).toEqual([0, { checked: ['src/fine/index.ts'], skipped, errors: [] }]);
});

test.each([
  [[], 2, '<files...> is missing'],
  [['src/none.ts'], 1, 'src/none.ts does not exist'],
  [['scripts/loose.ts'], 1, 'Nothing was checked'],
  [['src/bad.ts'], 1, 'TypeScript is not installed'],
])('refuses %j', async (args, exitCode, cause) => {
  const { code, stderr } = await typedProject(undefined, FILES).cli(['typecheck', ...args]);
  expect([code, stderr]).toEqual([exitCode, expect.stringContaining(cause)]);
});
