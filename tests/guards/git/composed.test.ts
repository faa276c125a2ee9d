import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { shellQuote } from '../../../src/io/text.ts';
import { sharedFixtures } from './fixture.ts';

const at = sharedFixtures(afterAll);

// Every step always succeeds or always fails where it stands, so the guard has no excuse for doubt.
const step = fc.oneof(
  fc.constantFrom(
    'git commit -q --allow-empty -m x',
    'git ci --allow-empty -m "git push origin main"',
  ),
  fc.constantFrom(
    'cd ../wt',
    'cd ../repo',
    'cd "../other repo"',
    'cd src/a.ts',
    'true',
    'false',
    'echo git commit',
  ),
  fc
    .constantFrom('main', 'feat/x', 'feat/wt', 'legacy_name', 'nowhere')
    .map((branch) => `git switch -q ${branch}`),
  fc.constantFrom(
    'git checkout -qb feat/new',
    'git branch fix/new',
    'git switch -q --detach',
    'git switch -qc feat/x',
  ),
);

/** A commit's status is unknown to the guard, so nothing is made to depend on it. */
const settled = (command) =>
  command.includes('--allow-empty') ? `{ ${command}; true; }` : command;

const { script } = fc.letrec((tie) => ({
  script: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    step.map(settled),
    fc
      .tuple(tie('script'), fc.constantFrom(';', '\n', '&&', '||'), tie('script'))
      .map((parts) => parts.join(' ')),
    fc
      .tuple(tie('script'), tie('script'), tie('script'))
      .map(([a, b, c]) => `if ${a}; then ${b}; else ${c}; fi`),
    fc
      .tuple(
        tie('script'),
        fc.constantFrom(
          (inner) => `( ${inner} )`,
          (inner) => `{ ${inner}; }`,
          (inner) => `! { ${inner}; }`,
          (inner) => `out=$( ${inner} )`,
          (inner) => `bash -c ${shellQuote(inner)}`,
          (inner) => `eval ${shellQuote(inner)}`,
          (inner) => `: ${shellQuote(inner)}`,
          (inner) => `{ for i in 1 2; do ${inner}; done; true; }`,
        ),
      )
      .map(([inner, wrap]) => wrap(inner)),
  ),
}));

const ending = fc.constantFrom(
  'git commit -q --allow-empty -m last',
  'git -C ../wt commit -q --allow-empty -m last',
  'git push -q --dry-run origin main',
  'git status',
);

test('the guard refuses exactly the composed commands that break a rule under real bash and git', () => {
  const seen = { deny: 0, pass: 0 };
  fc.assert(
    fc.property(fc.constantFrom('main', 'feat', 'wt'), script, ending, (on, start, end) => {
      const command = `${start}; ${end}`;
      const { decision } = at(on).judge(command);
      expect(decision).toBe(at(on).reallyBreaksARule(command) ? 'deny' : 'pass');
      seen[decision]++;
    }),
    { seed: 2, numRuns: 100 },
  );
  expect(Math.min(seen.deny, seen.pass)).toBeGreaterThan(15);
});

test('the guard refuses exactly the composed pushes and new branches that break a rule', () => {
  const pushes = fc.tuple(
    fc.constantFrom('git push', 'git -C src push', 'env A=1 git push'),
    fc.constantFrom('', '-f', '-qu', '--no-verify', '-n', '--dry'),
    fc.constantFrom('origin', '-- origin'),
    fc.constantFrom(
      'HEAD',
      'main',
      '+main',
      'feat/x',
      'feat/x:main',
      'main:fix/y',
      '@:Bad',
      'v1.2.0',
      'legacy_name',
    ),
  );
  const creations = fc.tuple(
    fc.constantFrom(
      'git branch',
      'git checkout -b',
      'git co -qB',
      'git switch --create',
      'git branch -c feat/x',
    ),
    fc.constantFrom('feat/a-b', 'develop', 'Bad', 'feat/a_b', 'wip/a', 'legacy_name'),
  );
  fc.assert(
    fc.property(fc.constantFrom('main', 'feat'), fc.oneof(pushes, creations), (on, words) => {
      const command = words.join(' ');
      expect(at(on).judge(command).decision).toBe(
        at(on).reallyBreaksARule(command) ? 'deny' : 'pass',
      );
    }),
    { seed: 3, numRuns: 50 },
  );
});
