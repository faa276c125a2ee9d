import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRunning } from '../../../src/io/program.ts';
import { TASKS, TASKS_FILE, ticked } from '../../support/plans.ts';
import { pluginRoot, sandbox } from '../../support/sandbox.ts';

function project(tasks = TASKS, code = 'bucket\n') {
  const box = sandbox({ [TASKS_FILE]: tasks, 'src/limit.ts': '' });
  box.write({ 'src/limit.ts': code });
  return box;
}
const status = async (box) => (await box.cli(['status', '--json'])).json;
const task = (id, check, mark = ' ') => `- [${mark}] [${id}] Task ${id}\n  - check: \`${check}\`\n`;

test('a passing check ticks the box and records command, commit and hashes', async () => {
  const box = project();
  expect((await box.cli(['task', 'done', 'P1.1'], { cwd: 'src' })).stdout).toMatch(
    /P1.1 is done and proven: .*\n.*only the exit code.*\nNext: P1.2/,
  );
  expect(box.read(TASKS_FILE)).toBe(ticked(TASKS, 'P1.1'));
  expect(JSON.parse(box.read('plans/limit/evidence/P1.1.json'))).toMatchObject({
    version: 1,
    run: {
      command: 'grep bucket src/limit.ts',
      passed: true,
      commit: box.git('rev-parse', 'HEAD'),
      files: { 'src/limit.ts': expect.stringMatching(/^[\da-f]{64}$/) },
    },
  });
});

test('a proof goes stale when its files change, but not when their line ends do', async () => {
  const box = project();
  await box.cli(['task', 'done', 'P1.1']);
  box.write({ 'src/limit.ts': 'bucket\r\n' });
  expect((await status(box)).tasks).toMatchObject({ done: 1, proven: 1, stale: 0 });
  box.write({ 'src/limit.ts': 'bucket 2\n' });
  expect((await status(box)).tasks).toMatchObject({ done: 1, proven: 0, stale: 1 });
  await box.cli(['verify']);
  expect((await status(box)).tasks).toMatchObject({ proven: 1, stale: 0 });
});

test.each(['src', 'src/**/*.ts'])('%s covers the files in it', async (entry) => {
  const box = project(`${task('P1.1', 'true')}  - files: \`${entry}\`\n`);
  await box.cli(['task', 'done', 'P1.1']);
  expect((await status(box)).tasks.checked).toBe(1);
  box.write({ 'src/deep/new.ts': '' });
  expect((await status(box)).tasks.stale).toBe(1);
});

test('a tick by hand, and a task with no check, are unproven', async () => {
  const box = project(ticked(TASKS, 'P1.1'));
  await box.cli(['task', 'done', 'P1.2']);
  expect((await status(box)).tasks).toMatchObject({ done: 2, proven: 0, stale: 0 });
});

test('a failing check shows its output, ticks nothing, and blocks after three repairs', async () => {
  const tasks = task('P1.1', 'echo broken >&2; false | cat') + task('P1.2', 'true');
  const box = project(tasks);
  for (const verdict of ['3 repairs left', '2 repairs left', '1 repair left', 'is blocked']) {
    expect(await box.cli(['task', 'done', 'P1.1'])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(`\nbroken\n[^]*${verdict}`),
    });
  }
  expect(box.read(TASKS_FILE)).toBe(tasks);
  expect(await status(box)).toMatchObject({ tasks: { blocked: 1 }, next: { id: 'P1.2' } });
});

test('start warns only when the check already passes', async () => {
  expect((await project().cli(['task', 'start', 'P1.1'])).stdout).toContain('already passes');
  expect((await project(TASKS, '').cli(['task', 'start', 'P1.1'])).stdout).not.toContain('Warning');
});

test('block records why, and reopen clears a block, a tick and the gates behind it', async () => {
  const box = project(ticked(TASKS, 'P1.1', 'P1.2', 'Lint'));
  await box.cli(['task', 'block', 'P2.1', "the API's key is missing"]);
  expect((await box.cli(['task', 'done', 'P2.1'])).stderr).toContain("the API's key is missing");
  for (const id of ['P2.1', 'P1.2']) await box.cli(['task', 'reopen', id]);
  expect(box.read(TASKS_FILE)).toBe(ticked(TASKS, 'P1.1'));
  expect((await status(box)).tasks.blocked).toBe(0);
});

test('verify runs each command once, ticks gates, and changes nothing the second time', async () => {
  const log = 'echo ran >> ../runs';
  const box = project(
    `${task('P1.1', log, 'x')}${task('P1.2', log, 'x')}\n**Checkpoints:**\n- [ ] Tests: \`${log}\`\n- [ ] Lint: \`false\`\n`,
    '',
  );
  const run = await box.cli(['verify']);
  expect(run).toMatchObject({ code: 1, stderr: `[1/2] ${log}\n[2/2] false\n` });
  expect(box.read('../runs')).toBe('ran\n');
  expect(await status(box)).toMatchObject({ tasks: { checked: 2 }, gates: { total: 2, done: 1 } });
  box.commit('chore: verified');
  expect(await box.cli(['verify', '--skip', 'false'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Skipped: false'),
  });
  expect(box.git('status', '--porcelain')).toBe('');
});

test('verify --all runs open checks without ticking them', async () => {
  const box = project();
  expect((await box.cli(['verify', '--all', '--phase', '1', '--json'])).json.results).toHaveLength(
    2,
  );
  expect(box.read(TASKS_FILE)).toBe(TASKS);
});

test('the time limit ends the check and what it started', async () => {
  const box = project(task('P1.1', 'sleep 500 & echo $! > pid; wait'));
  expect((await box.cli(['task', 'done', 'P1.1', '--timeout', '2'])).stdout).toContain(
    'stopped at the limit of 2 s',
  );
  const pid = Number(box.read('pid'));
  await expect
    .poll(() => isRunning(pid) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')), {
      timeout: 20_000,
    })
    .toBe(false);
});

test('damaged evidence is named and replaced; newer evidence is left alone', async () => {
  const box = project(ticked(TASKS, 'P1.1'));
  box.write({
    'plans/limit/evidence/P1.1.json': '<<<<<<< HEAD',
    'plans/limit/evidence/P1.2.json': { version: 2 },
  });
  expect((await status(box)).problems).toEqual([
    expect.stringContaining('P1.1.json is damaged'),
    expect.stringContaining('later release'),
  ]);
  expect((await box.cli(['task', 'done', 'P1.1'])).code).toBe(0);
  expect((await box.cli(['task', 'done', 'P1.2'])).code).toBe(1);
});

test('archive refuses open or unproven work unless forced', async () => {
  const box = project(ticked(TASKS, 'P1.1'));
  expect(await box.cli(['archive'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/P1.1 unproven[\s\S]*P1.2 open/),
  });
  expect((await box.cli(['archive', '--force', '--json'])).json.path).toMatch(
    /^plans\/archive\/[\d-]{11}limit$/,
  );
});

test('two branches that finish different tasks and write checkpoints merge cleanly', async () => {
  const box = sandbox();
  await box.cli(['new', 'limit']);
  box.write({ [TASKS_FILE]: task('P1.1', 'true') + task('P1.2', 'true') });
  box.commit('docs: plan');
  for (const id of ['P1.1', 'P1.2']) {
    box.git('switch', '-qc', id, 'feat/x');
    await box.cli(['task', 'done', id]);
    await box.cli(['checkpoint', `Decisions: chose ${id}`]);
    box.commit(`feat: ${id}`);
  }
  box.git('merge', 'P1.1', '-m', 'merge');
  expect((await status(box)).tasks.checked).toBe(2);
  expect((await box.hook('SessionStart')).context).toMatch(/Decisions: chose P1.\d; chose P1.\d/);
});

const manyTasks = (amount) =>
  Array.from({ length: amount }, (_, index) => task(`P1.${index + 1}`, 'true')).join('');

test('twenty parallel calls lose nothing', async () => {
  const box = project(manyTasks(20));
  await Promise.all(
    Array.from({ length: 20 }, (_, index) => box.cli(['task', 'done', `P1.${index + 1}`])),
  );
  expect((await status(box)).tasks).toMatchObject({ done: 20, checked: 20 });
});

test('a kill in the middle of a write leaves a whole file and no lock', async () => {
  const box = project(manyTasks(2));
  const [a, b] = ['a', 'b'].map(
    (letter) => `${manyTasks(2)}\n${`${letter.repeat(999)}\n`.repeat(3000)}`,
  );
  box.write({
    '../a': a,
    '../b': b,
    '../writer.ts': `import { readText, rewriteText } from ${JSON.stringify(join(pluginRoot, 'src/io/files.ts'))};
      import { withLock } from ${JSON.stringify(join(pluginRoot, 'src/io/lock.ts'))};
      const texts = [readText('../a'), readText('../b')];
      withLock('.git/workflow/lock', () => {
        for (let round = 0; round < 5000; round++) {
          rewriteText('${TASKS_FILE}', () => texts[round % 2]);
          console.log(round);
        }
      });`,
  });
  for (const delay of [0, 3, 7, 12, 20]) {
    const writer = spawn('sh', [join(pluginRoot, 'scripts/bun.sh'), '../writer.ts'], {
      cwd: box.project,
      env: box.env,
    });
    await once(writer.stdout, 'data');
    setTimeout(() => writer.kill('SIGKILL'), delay);
    expect(await once(writer, 'close')).toEqual([null, 'SIGKILL']);
    expect([a, b].includes(box.read(TASKS_FILE))).toBe(true);
  }
  expect((await box.cli(['task', 'done', 'P1.1'])).code).toBe(0);
  expect(box.git('status', '--porcelain')).not.toContain('.tmp');
});
