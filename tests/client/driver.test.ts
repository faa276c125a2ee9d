import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asked, bash, converse } from '../support/client.ts';
import { checkOf, IN_A_ROW, SIDE_BY_SIDE, shop } from '../support/driver.ts';

const APPROVAL = `workflow approve --commits ${['a', 'b', 'c'].map((name) => `'${checkOf(name)}'`).join(' ')}`;

const doing = (box, id, name) => [
  { tool: 'Write', input: { file_path: box.path(`${name}.txt`), content: 'done\n' } },
  bash(`workflow task done ${id}`),
];
const allThree = (box) => ['a', 'b', 'c'].flatMap((name, at) => doing(box, `P1.${at + 1}`, name));
const allow = ['Write'];

test.each([
  ['in a row', IN_A_ROW],
  ['side by side', SIDE_BY_SIDE],
])(
  'three tasks %s take one prompt and five calls, from the command to the commit',
  async (_, tasks) => {
    const box = shop(tasks);
    const prompts = asked(box);
    const steps = [bash(APPROVAL), bash('workflow next shop'), ...allThree(box)];
    const { seen, results } = await converse(box, '/workflow:implement shop', { allow, steps });

    expect(seen[0]).toContain(`${APPROVAL}\nThen begin with \`workflow next shop\``);
    expect(prompts()).toEqual([APPROVAL]);
    expect(steps.filter(({ tool }) => tool === 'Bash')).toHaveLength(5);
    expect(results.at(-1)).toMatch(/3 of 3 tasks done \(3 proven\)[\s\S]*The run is over/);
    expect([box.committed(), box.git('status', '--short')]).toEqual([
      ['a.txt', 'b.txt', 'c.txt'],
      '',
    ]);
  },
);

test('an approval that the person refuses is not kept', async () => {
  const box = shop();
  await converse(box, '/workflow:implement shop', {
    allow,
    steps: [bash(APPROVAL), bash('workflow next')],
  });
  expect(box.git('status', '--short', '--branch')).toBe('## main');
});

test("the user's own ask rule wins", async () => {
  const box = shop();
  const prompts = asked(box, { ask: ['Bash(workflow status*)'] });
  await converse(box, 'go', { allow, steps: [bash('workflow list'), bash('workflow status')] });
  expect(prompts()).toEqual([expect.stringMatching(/workflow status$/)]);
});

test("the user's own deny rule wins", async () => {
  const box = shop();
  asked(box, { deny: ['Bash(workflow log*)'] });
  await converse(box, 'go', { allow, steps: [bash('workflow log x')] });
  expect(box.exists('plans/shop/log.md')).toBe(false);
});

test('a here-document and a line of several calls need no prompt', async () => {
  const box = shop();
  const steps = [
    bash("workflow checkpoint <<'EOF'\nNext: rest\nEOF"),
    bash('workflow list; workflow log x'),
  ];
  await converse(box, 'go', { allow, steps });
  expect(['checkpoints', 'log'].map((name) => box.exists(`plans/shop/${name}.md`))).toEqual([
    true,
    true,
  ]);
});

test('under -p, --auto takes a model that keeps stopping to the report', async () => {
  const box = shop();
  asked(box);
  const rounds = ['a', 'b', 'c'].flatMap((name, at) => [
    'That is all.',
    ...doing(box, `P1.${at + 1}`, name),
  ]);
  const steps = [bash(APPROVAL), bash('workflow next'), ...rounds];
  const { results } = await converse(box, '/workflow:implement --auto', { allow, steps });
  expect(results.at(-1)).toContain('The run is over');
});

test('plain words reach the same flow, with no prompt', async () => {
  const box = shop();
  const steps = [
    { tool: 'Skill', input: { skill: 'workflow:start-work' } },
    bash('workflow list; workflow constitution; workflow guide go; workflow guide implement'),
  ];
  const { results } = await converse(box, 'help me think this through and plan it', {
    allow: [],
    steps,
  });
  expect(results.at(-1)).toContain('Sizing the request');
});

test("beside another program named workflow, each gets its own calls, in a command's text too", async () => {
  const box = shop(IN_A_ROW, { '~/bin/workflow': '#!/bin/sh\necho theirs "$@"\n' });
  chmodSync(box.path('~/bin/workflow'), 0o755);
  box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
  const prompts = asked(box);
  const steps = [bash('workflow status'), bash('workflow deploy')];
  const { seen, results } = await converse(box, '/workflow:implement', { allow, steps });
  expect(seen[0]).not.toContain('theirs');
  expect(results).toEqual([expect.stringContaining('shop: planned'), 'theirs deploy']);
  expect(prompts()).toEqual(['workflow deploy']);
});
