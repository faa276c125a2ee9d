import { describe, expect, test } from 'vitest';
import { IN_SESSION } from '../support/driver.ts';
import {
  GSD,
  GSD_FILE,
  KIRO,
  STORY,
  SUPERPOWERS,
  SUPERPOWERS_FILE,
} from '../support/other-plans.ts';
import { sandbox } from '../support/sandbox.ts';

const KIRO_FILE = '.kiro/specs/limits/tasks.md';
const CHECK = 'grep -q bucket limit.txt';

function driven(files) {
  const box = sandbox({ ...files, 'limit.txt': '' });
  return { ...box, call: (...args) => box.cli(args, IN_SESSION) };
}

/** What a model does with a task that was handed out without a check. */
async function giveCheckAndFinish(box, id, ...flags) {
  await box.call('task', 'check', id, CHECK, '--files', 'limit.txt');
  box.write({ 'limit.txt': 'bucket' });
  return box.call('task', 'done', id, ...flags);
}

describe.each([
  ['superpowers', SUPERPOWERS_FILE, SUPERPOWERS, '1', 'node --test'],
  ['Kiro', KIRO_FILE, KIRO, '2.1', '<command>'],
  ['GSD', GSD_FILE, GSD, '1', 'npm run build && npm test'],
  ['BMAD', 'docs/stories/1.2.limits.md', STORY, '1', '<command>'],
  ['spec-kit', 'specs/001-limits/tasks.md', '- [ ] T001 A\n- [ ] T002 B\n', 'T001', '<command>'],
  ['OpenSpec', 'openspec/changes/a/tasks.md', '- [ ] 1.1 A\n- [ ] 1.2 B\n', '1.1', '<command>'],
])('a task of a %s plan', (_, file, plan, id, offer) => {
  test('is handed out with a request for its check', async () => {
    const { stdout } = await driven({ [file]: plan }).call('next');
    expect(stdout).toContain(`workflow task check ${id} '${offer}'`);
  });

  test('is proven by the check that it was given', async () => {
    const box = driven({ [file]: plan });
    await box.call('next');
    expect((await giveCheckAndFinish(box, id, '--json')).json.standing).toBe('proven');
  });

  test('keeps its check outside the plan', async () => {
    const box = driven({ [file]: plan });
    await box.call('task', 'check', id, CHECK);
    const { boxes } = (await box.call('status', '--tasks', '--json')).json;
    expect([boxes.find((task) => task.id === id).check, box.read(file)]).toEqual([CHECK, plan]);
  });
});

test('superpowers tasks go one at a time, though they share no file', async () => {
  const { batches } = (await driven({ [SUPERPOWERS_FILE]: SUPERPOWERS }).call('batch', '--json'))
    .json;
  expect(batches.map(({ tasks }) => tasks.map(({ id }) => id))).toEqual([['1'], ['2']]);
});

describe('a Kiro task whose subtasks are done', () => {
  async function handedOut() {
    const box = driven({ [KIRO_FILE]: KIRO });
    await box.call('next');
    return (await giveCheckAndFinish(box, '2.1')).stdout;
  }

  test('is not handed out as new work', async () => {
    expect(await handedOut()).toContain('It only sums up 2.1.');
  });

  test('is offered their checks', async () => {
    expect(await handedOut()).toContain(`workflow task check 2 '${CHECK}'`);
  });
});
