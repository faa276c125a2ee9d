import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { isProtected } from '../../../src/git/protected.ts';
import { isAllowedName, suggestName } from '../../../src/guards/git/branch-names.ts';

const rules = defaultHooks.branchNameValidator;

test.each(['develop', 'feat/a', 'fix/EC-1234', 'fix/login-EC-12', 'chore/bump-v1.2.x', 'docs/404'])(
  '%s is allowed',
  (name) => expect(isAllowedName(name, rules)).toBe(true),
);

test.each([
  ['feature/Auth_Flow', 'feat/auth-flow'],
  ['MyFeature', 'feat/my-feature'],
  ['fix_bug', 'fix/bug'],
  ['hotfix/EC-12_Null check', 'fix/EC-12-null-check'],
  ['refacter/parser', 'refactor/parser'],
  ['release/1.2.0', 'chore/1.2.0'],
  ['feat/a/b', 'feat/a-b'],
  ['feat/a--b-', 'feat/a-b'],
  ['feat/', 'feat/my-change'],
])('%s is refused in favour of %s', (name, better) => {
  expect(isAllowedName(name, rules)).toBe(false);
  expect(suggestName(name, rules)).toBe(better);
});

test('any text gets a suggestion that passes', () => {
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.stringMatching(/^[A-Cax1._/-]{0,14}$/));
  fc.assert(
    fc.property(text, (name) => isAllowedName(suggestName(name, rules) ?? '', rules)),
    { seed: 5, numRuns: 1000 },
  );
});

test("suggestions follow a team's prefixes and pattern", () => {
  expect(suggestName('feat/Login', { ...rules, allowedPrefixes: ['bugfix', 'feature/'] })).toBe(
    'feature/login',
  );
  expect(suggestName('Dev/My_Work', { ...rules, pattern: '^dev/[a-z-]+$' })).toBe('dev/my-work');
  expect(suggestName('work', { ...rules, pattern: '^[A-Z]+-\\d+$' })).toBeUndefined();
});

test.each([
  ['release/1.2/rc', 'release/*', true],
  ['release/1', 'release/**', true],
  ['prod', '{prod,staging}', true],
  ['v2', 'v[0-9]', true],
  ['main', 'refs/heads/main', true],
  ['feat/main', 'main', false],
  ['release', 'release/*', false],
])('whether %s is protected by %s', (branch, pattern, expected) => {
  expect(isProtected(branch, [pattern])).toBe(expected);
});
