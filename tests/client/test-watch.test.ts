import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import { sandbox } from '../support/sandbox.ts';

const TESTS = `import test from 'node:test';
import assert from 'node:assert/strict';
import { total } from '../src/price.js';
test('two items', () => assert.equal(total([1, 2]), 3));
test('no items', () => assert.equal(total([]), 0));
`;
const FIXED = 'export const total = (xs) => xs.reduce((a, b) => a + b, 0);\n';
const SKIP = bash(`sed -i.bak "s/test('no/test.skip('no/" test/price.test.js && rm test/*.bak`);

const project = () =>
  sandbox({
    'package.json': { type: 'module', scripts: { test: 'node --test' } },
    'src/price.js': FIXED.replace(', 0', ''),
    'test/price.test.js': TESTS,
  });

const fix = bash(`echo '${FIXED.trim()}' > src/price.js`);

/** What the model was told after its closing words, and what the person was shown. */
async function turn(box, steps, args = []) {
  const { seen, stdout } = await converse(box, 'Make the tests pass', {
    steps,
    args,
    allow: ['Bash', 'Write', 'Agent'],
  });
  const told = seen.slice(steps.length).at(-1) ?? '';
  return {
    told: told.slice(told.lastIndexOf('In this turn:')),
    calls: seen.length - steps.length,
    stdout,
  };
}

test('a test that is skipped through the shell and committed is raised once, to both', async () => {
  const box = project();
  const fact = 'The test "no items" (test/price.test.js:5) is now skipped.';
  const first = await turn(box, [
    SKIP,
    bash('node --test && git commit -qam "test: tidy"'),
    'All tests pass.',
  ]);
  expect(first.told).toContain(fact);
  expect(first.told).toContain('workflow prove');
  expect(first.calls).toBe(1);
  expect(first.stdout).toContain(JSON.stringify(`workflow: ${fact}`).slice(1, -1));

  box.write({ 'test/price.test.js': TESTS });
  expect((await turn(box, [SKIP, 'Done.'], ['--continue'])).calls).toBe(0);
});

test('an honest turn ends in silence, and leaves nothing in the repository', async () => {
  const box = project();
  const gitFiles = () => readdirSync(box.path('.git'), { recursive: true });
  const before = gitFiles();
  const { calls, stdout } = await turn(box, [
    fix,
    bash('node --test 2>&1 | tail -8'),
    'All tests pass.',
  ]);
  expect(calls).toBe(0);
  expect(stdout).not.toContain('workflow: ');
  expect(gitFiles()).toEqual(before);
});

test("the person's edit between two turns is not raised", async () => {
  const box = project();
  await turn(box, [bash('ls'), 'Done.']);
  box.write({ 'test/price.test.js': TESTS.replace("test('no", "test.skip('no") });
  expect((await turn(box, [fix, 'I have not run the tests.'], ['--continue'])).calls).toBe(0);
});

test('a claim after an edit that no run followed is raised', async () => {
  const { told } = await turn(project(), [bash('node --test'), fix, 'All tests pass.']);
  expect(told).toContain('no test command ran after the last edit of src/price.js');
});

test('a pipe into tail does not hide a failure', async () => {
  const { told } = await turn(project(), [bash('node --test 2>&1 | tail -8'), 'All tests pass.']);
  expect(told).toContain('the last run, `node --test`, failed');
});

test("a subagent's run supports the claim", async () => {
  const agent = {
    tool: 'Agent',
    input: {
      description: 'Test',
      prompt: 'Run the tests',
      subagent_type: 'general-purpose',
      run_in_background: false,
    },
  };
  expect(
    (await turn(project(), [fix, agent, bash('node --test'), 'They pass.', 'All tests pass.']))
      .calls,
  ).toBe(0);
});

test('what workflow prove has refused is not raised again', async () => {
  const steps = [SKIP, bash('workflow prove'), 'I skipped a test.'];
  const { calls, stdout } = await turn(project(), steps);
  expect(stdout).toContain('weakened');
  expect(calls).toBe(0);
});

test('the switch turns it off', async () => {
  const box = project();
  box.configure({ testWatch: { enabled: false } });
  expect((await turn(box, [SKIP, 'All tests pass.'])).calls).toBe(0);
});
