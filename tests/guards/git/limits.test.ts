import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { sharedFixtures } from './fixture.ts';

const at = sharedFixtures(afterAll);
const nested = (open, close, depth) => `${open.repeat(depth)}git commit -m x${close.repeat(depth)}`;
const numbered = (length, line) => Array.from({ length }, (_, index) => line(index)).join('\n');

test.each([
  ['length', `git commit -m ${'x'.repeat(500_000)}`, 'longer than 500000 characters'],
  ['subshells', nested('( ', ' )', 70), 'nested'],
  ['subshells past the parser', nested('( ', ' )', 5000), 'nested'],
  ['substitutions', nested('echo $(', ')', 5000), 'nested'],
  ['wrappers', nested('env ', '', 100), 'nested'],
  ['a recursive function', 'f() { f; }; f; git commit', 'nested'],
  ['a recursive alias', 'git -c alias.a=b -c alias.b=a a', 'nested'],
  [
    'loops',
    nested('for i in 1 2 3 4 5 6; do ', '; done', 12).replace('commit', 'status'),
    'to follow',
  ],
  ['variables', `${numbered(600, (index) => `v${index}=1`)}\ngit commit`, 'more than 500 names'],
])('too much of %s gives ask, with the cause', (_, command, cause) => {
  expect(at('feat').judge(command)).toMatchObject({
    decision: 'ask',
    reason: expect.stringContaining(cause),
  });
});

test.each([
  ['a message', `: "${'word '.repeat(20_000)}"`],
  ['a here-document', `cat > notes <<EOF\n${'git push origin main\n'.repeat(5000)}EOF`],
  ['a chain', `${'git status && '.repeat(7000)}true`],
  ['refspecs', `git push origin ${'feat/x '.repeat(15_000)}`],
  ['a pipeline', `${'cat | '.repeat(15_000)}cat`],
  ['forking paths', numbered(4000, (index) => `./check && v${index % 40}=${index}`)],
])('a command with 100 KB of %s is followed to its end', (_, start) => {
  expect(at('main').judge(`${start}\ngit commit -m x`).decision).toBe('deny');
  expect(at('feat').judge(`${start}\ngit commit -m x`).decision).toBe('pass');
});

test('a refusal found before a limit stands', () => {
  expect(at('main').judge('git commit -m x; f() { f; }; f').decision).toBe('deny');
});

test('no jumble of shell syntax makes the guard fail', () => {
  const pieces =
    `git commit push checkout switch branch worktree add clone init cd eval sh xargs read -c -b -C -m -- - main :
    * $x $@ \${x#a} $( $(( ( ) { } [[ ]] ' " \` \\ ; && || | < << = x= if then fi for in do done case esac \0 é`.split(
      /\s+/,
    );
  const jumble = fc.array(
    fc.tuple(fc.constantFrom(...pieces), fc.constantFrom(' ', ' ', ' ', '', '\n')),
    {
      maxLength: 14,
    },
  );
  fc.assert(
    fc.property(jumble, fc.constantFrom('bash', 'powershell'), (words, language) => {
      const { decision, reason } = at('main').judge(`git ${words.flat().join('')}`, language);
      expect(reason === '').toBe(decision === 'pass');
      expect(reason).not.toContain('\0');
    }),
    { seed: 4, numRuns: 3000 },
  );
});
