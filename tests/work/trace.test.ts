import { expect, test } from 'vitest';
import { TASKS, TASKS_FILE } from '../support/plans.ts';
import { sandbox } from '../support/sandbox.ts';

const trace = async (box) => (await box.cli(['trace', '--json'])).json;

test('items get the next free ID, also in parallel, and never that of a deleted one', async () => {
  const box = sandbox({
    [TASKS_FILE]: TASKS,
    'plans/limit/requirements.md':
      'See R-2 and ticket EC-1234.\r\n\r\n## Risks\r\n\r\n## Later\r\n',
  });
  await Promise.all([1, 2, 3].map(() => box.cli(['item', 'add', 'risk', 'Same'])));
  await box.cli(['item', 'add', 'EC'], { input: 'Shipped\nMeasured\n' });
  expect(box.read('plans/limit/requirements.md').replaceAll('\r\n', '|')).toBe(
    'See R-2 and ticket EC-1234.||## Risks||- **R-3** (open): Same|- **R-4** (open): Same|- **R-5** (open): Same||## Later||## Exit Criteria||- **EC-1** (open): Shipped|- **EC-2** (open): Measured|',
  );
});

test('trace shows what neither a link nor a status covers', async () => {
  const box = sandbox({
    [TASKS_FILE]: TASKS.replace(
      'token bucket',
      'token "bucket" (verifies: AC-1, M-1; mitigates: R-1)',
    ),
    'plans/limit/requirements.md':
      '- AC-1: a\n- [ ] **AC-2**: b\n### AC-3: c\n| M-1 | d |\n- A-1: e\n- R-1 (open): f\n- U-1: g\n',
    'plans/limit/test-plan.md': '### Burst (verifies: AC-3)\n',
  });
  expect((await box.cli(['item', 'set', 'A-1', 'resolved'])).stderr).toContain(
    'can be open, confirmed, refuted, dropped',
  );
  await box.cli(['item', 'set', 'A-1', 'confirmed', 'by the load test']);
  expect(box.read('plans/limit/requirements.md')).toContain(
    '- A-1 (confirmed): e Finding: by the load test\n',
  );
  expect((await trace(box)).uncovered).toEqual(['AC-2', 'U-1']);
  expect((await box.cli(['trace'])).code).toBe(1);

  const { stdout } = await box.cli(['trace', '--mermaid']);
  expect(stdout).toMatch(/^flowchart LR\n {2}n1\["P1.1 Add the token #34;bucket#34;/);
  expect(stdout).toContain('n1 --> n2');
  expect(stdout).toContain('n1 -. verifies .-> n4');
  expect((await box.cli(['task', 'brief', 'P1.1', '--json'])).json).toMatchObject({
    covers: ['AC-1 a', 'M-1 d', 'R-1 f'],
    files: ['src/limit.ts'],
  });
});
