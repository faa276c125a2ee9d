import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatCheckpoint,
  parseTime,
  readCheckpoints,
} from '../../../src/work/documents/checkpoints.ts';
import { TASKS, TASKS_FILE } from '../../support/plans.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

test('any points survive being written and read', () => {
  const point = soupOf(
    '# ',
    '**Next:**',
    '```',
    '- ',
    'Notes: ',
    '<!-- workflow',
    '### Checkpoint: 1',
    '\\',
    '---',
    'é',
  ).map((text) => `${text.trim()}.`);
  holds(fc.array(point, { minLength: 1 }), fc.array(point, { minLength: 1 }), (next, deadEnds) => {
    const checkpoint = { time: '2026-01-02T03:04:05Z', commit: 'abc', next, deadEnds };
    expect(readCheckpoints(formatCheckpoint(checkpoint))).toEqual([checkpoint]);
  });
});

test("people's own checkpoints are read, and ordered by time", () => {
  const design =
    '### Checkpoint: 2026-02-01 09:30\n**Completed**: b\n#### Next Steps\n1. c\n### Checkpoint: Jan 5, 2026\nFree text\n## Other\nx';
  expect(readCheckpoints(design)).toMatchObject([
    { notes: ['Free text'] },
    { completed: ['b'], next: ['1. c'] },
  ]);
});

test.each([
  '2026-03-04T05:06:00Z',
  '[2026-03-04 05:06 UTC]',
  '2026-03-04T07:06+02:00 after lunch',
  'March 4, 2026 at 05:06 GMT',
])('%s is a time', (text) => expect(parseTime(text)).toBe(Date.UTC(2026, 2, 4, 5, 6)));

test.each(['03/04/2026', 'yesterday', 'phase 2'])('%s is not guessed at', (text) =>
  expect(parseTime(text)).toBeUndefined(),
);

test('answers are numbered, replaced by number, and stay text', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['answer', 'save'], { input: 'Who?\nAdmins' });
  await box.cli(['answer', 'save'], { input: "Why?\n## 9. It's `$(x)`" });
  await box.cli(['answer', 'save', '1'], { input: 'Who?\nEveryone' });
  expect((await box.cli(['answer', 'list', '--json'])).json.answers).toEqual([
    { number: 1, question: 'Who?', answer: 'Everyone' },
    { number: 2, question: 'Why?', answer: "\\## 9. It's `$(x)`" },
  ]);
});

test('the log is appended to, and an empty entry or checkpoint is wrong usage', async () => {
  const box = sandbox({ [TASKS_FILE]: TASKS });
  await box.cli(['log', 'first']);
  await box.cli(['log'], { input: 'second' });
  expect(box.read('plans/limit/log.md')).toMatch(/^### \S+\n\nfirst\n\n### \S+\n\nsecond\n$/);
  expect([(await box.cli(['log'])).code, (await box.cli(['checkpoint'])).code]).toEqual([2, 2]);
});
