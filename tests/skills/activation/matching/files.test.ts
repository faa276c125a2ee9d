import { expect, test } from 'vitest';
import { compileGlob } from '../../../../src/skills/activation/matching/compile-glob.ts';
import { filesNamedIn } from '../../../../src/skills/activation/matching/files.ts';
import { project } from '../support.ts';

test.each([
  ['src/**/*.ts', 'src/a.ts', true],
  ['src/**/*.ts', 'lib/src/a.ts', false],
  ['*.pdf', 'docs/a.pdf', true],
  ['./api/*.{ts,js}', 'api/a.js', true],
  ['migrations/', 'db/migrations/1.sql', true],
  ['src\\db\\*.sql', 'src/db/a.sql', true],
  ['**/*.yml', '.github/ci.yml', true],
  ['app/[id]/*.tsx', 'app/[id]/page.tsx', true],
  ['app/(shop)/**', 'app/(shop)/page.tsx', true],
  ['**/+page.svelte', 'routes/+page.svelte', true],
  ['*.+(ts|js)', 'a.js', true],
  ['(a|aa)+b', 'aab', false],
  ['**/*.(ts|js)', 'a.js', true],
])('%s on %s is %s', (glob, path, expected) =>
  expect(new RegExp(compileGlob(glob)).test(path)).toBe(expected),
);

test('a glob that is broken, or could be slow, is refused', () => {
  expect(() => compileGlob('a/{b')).toThrow(/is not a glob/);
  expect(() => compileGlob('*a*a*a*a*a*a*b')).toThrow(/limit of 4 wildcards/);
});

test('files are picked out of a prompt', () => {
  const box = project({ 'sub/near.ts': '' });
  const prompt = `See @src/a.ts:12:3, (lib\\b.py) and ${box.path('c.md')}. Node.js, https://x.dev/y.ts, /etc/z.conf,
    Dockerfile, near.ts, "my/old notes.md" 请修改src/d.ts文件`;
  const named = filesNamedIn(prompt, { ...box.host(), cwd: box.path('sub') }).map(
    ({ path }) => path,
  );
  expect(named).toEqual(
    expect.arrayContaining([
      'src/a.ts',
      'lib/b.py',
      'c.md',
      'Dockerfile',
      'sub/near.ts',
      'my/old notes.md',
      'src/d.ts',
    ]),
  );
  expect(named.join()).not.toMatch(/Node|y\.ts|z\.conf/);
});
