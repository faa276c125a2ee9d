import { expect, test } from 'vitest';
import { stepsOf } from '../../../src/proof/turn/commands.ts';
import { lastTestRun } from '../../../src/proof/turn/runs.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const outcomeOf = (command, text) =>
  lastTestRun([
    {
      tool: 'Bash',
      input: { command },
      startedAt: 1,
      result: { text, isError: /^(Exit code|Refused)/.test(text), at: 2 },
    },
  ])?.outcome;

test.each([
  ['npm test', '', 'passed'],
  ['cd "a b" && CI=1 timeout 60 npx vitest run 2>&1', '', 'passed'],
  ['pnpm --filter web run test:unit', '', 'passed'],
  ['.venv/bin/python -m pytest -q', '', 'passed'],
  ["bash -c 'go test ./...'", '', 'passed'],
  ['./gradlew :app:test', '', 'passed'],
  ['./scripts/ci.sh', '12 passed in 0.1s', 'passed'],
  ['npm test', 'ok 1 - prints FAIL\nFAIL', 'passed'],
  ['npm test | tail -8', '# pass 2\n# fail 0', 'passed'],
  ['npm test | grep FAIL', 'Exit code 1', 'passed'],
  ['npm test && git commit', 'Exit code 1\n# pass 2\nnothing to commit', 'passed'],
  ['workflow prove', 'FAIL on the old code', 'passed'],
  ['workflow prove', 'Exit code 1\nweakened: a test was dropped', 'passed'],
  ['workflow task done P1.1', 'Exit code 1', 'failed'],
  ['npm test', 'Exit code 1\nSyntaxError', 'failed'],
  ['npm test 2>&1 | tail -8', '# pass 2\n# fail 1', 'failed'],
  ['npx vitest run | tail', '      Tests  1 failed | 2 passed (3)', 'failed'],
  ['pytest -q | tail -1', '1 failed, 2 passed in 0.1s', 'failed'],
  ['cargo test || true', 'test result: FAILED. 1 passed; 1 failed', 'failed'],
  ['go test ./... ; echo done', '--- FAIL: TestA\ndone', 'failed'],
  ['npm test | tail -1', '# duration_ms 40', 'hidden'],
  ['npm test', 'Refused by the person', undefined],
  ['git commit -m "run npm test; pytest"', '', undefined],
  ['cat > a.sh <<EOF\nnpm test\nEOF', '', undefined],
  ['npm install -D vitest', '', undefined],
  ['cat old.log', '12 passed', undefined],
  ['workflow status', '', undefined],
])('%s printing %j is %s', (command, text, outcome) => {
  expect(outcomeOf(command, text)).toBe(outcome);
});

test('no step of any command line holds an operator', () => {
  holds(
    soupOf('npm test', ' ', '|', '&&', ';', '"', "'", '<<E\n', '\nE', 'sh -c ', 'A=1 ', './'),
    (line) => stepsOf(line).every(({ words }) => !/[;&|\n]/.test(words)),
  );
});
