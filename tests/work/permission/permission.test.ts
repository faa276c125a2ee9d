import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { RULES } from '../../../src/cli/prompt-free-calls.ts';
import { readableCommands } from '../../../src/cli/readable.ts';
import { checkOf, IN_A_ROW, PLAN, shop, task } from '../../support/driver.ts';
import { pluginRoot, start } from '../../support/sandbox.ts';

const approve = (...names) =>
  `workflow approve ${names.map((name) => `'${checkOf(name)}'`).join(' ')}`;
const EVERYTHING = `${approve('a', 'b', 'c')} --commits`;

const LIST = '# Tasks\n\n- [ ] T1 Rest\n';

describe('with nothing approved', () => {
  const box = shop(
    IN_A_ROW,
    {
      '../outside.md': task('P1.1', 'a'),
      '.claude/commands/tasks.md': '',
      'CLAUDE.md': LIST,
      'notes.md': LIST,
      'notes.txt': LIST,
      'docs/superpowers/plans/AGENTS.md': LIST,
    },
    { cleanUp: afterAll },
  );

  test.each([
    'workflow status',
    'workflow status shop --tasks --json',
    `workflow status ${PLAN}`,
    'workflow list && workflow guide tasks; workflow detect',
    'workflow next shop --dry-run',
    'workflow status notes.md',
    `workflow log x --work ${PLAN}`,
    'workflow task --help; workflow task done --help',
    "workflow new other --goal 'git reset is no threat here'",
    "workflow checkpoint <<'EOF'\nNext: rest\nEOF",
    "workflow task block P1.1 'no key'",
    "workflow task add 'More' --check 'rm -rf .'",
  ])('%j goes through', async (line) => expect(await box.decision(line)).toBe('allow'));

  test.each([
    EVERYTHING,
    `workflow status && ${EVERYTHING}`,
    'workflow next',
    'workflow task start P1.1',
    'workflow task done P1.1',
    'workflow verify --all',
    "workflow debug start x --check 'touch x'",
    "workflow debug repeat --check 'touch x'",
    "workflow review --check 'touch x'",
    'workflow review 12',
    'workflow typecheck',
    'workflow hook test x',
    'workflow openspec list',
    'workflow archive',
    'workflow commit create --message x',
    'workflow publish create',
    'workflow rescue restore',
    'workflow config init',
    'workflow lesson remove x',
    'workflow ticket show 12',
    'workflow status ../outside.md',
    'workflow status /etc/hosts',
    'workflow log x --work ../outside.md',
    'workflow log x --work=.claude/commands/tasks.md',
    'workflow work ./.git',
    'workflow amend --file /etc/hosts',
    'workflow new x --dir .claude/commands',
    'workflow new x --from /etc/hosts',
    'workflow status --unknown',
    'workflow constructor',
    'workflow openspec --help',
    'workflow task done P1.1 -- --help',
    "workflow 'task done' P1.1 --help",
    "workflow 'task add' --help",
    'workflow task add x --work CLAUDE.md',
    'workflow task add x --work docs/superpowers/plans/AGENTS.md',
    'workflow work notes.md',
    'workflow next notes.md --no-commit',
    'workflow next --input notes.txt --dry-run',
    'workflow status | cat',
    'workflow status; touch x',
  ])('%j gets no decision', async (line) => expect(await box.decision(line)).toBeUndefined());

  test.each([
    { cwd: box.base },
    { permission_mode: 'plan' },
    { tool_input: { command: 'workflow log x', dangerouslyDisableSandbox: true } },
  ])('bookkeeping gets no decision with %j', async (fields) => {
    expect(await box.decision('workflow log x', fields)).toBeUndefined();
  });
});

describe('an approval', () => {
  test('covers every call of a run, and only the approval asks', async () => {
    const box = shop();
    await box.ran(EVERYTHING);
    const decisions = [await box.decision('workflow next')];
    await box.next();
    for (const [id, name] of [
      ['P1.1', 'a'],
      ['P1.2', 'b'],
      ['P1.3', 'c'],
    ]) {
      decisions.push(await box.decision(`workflow task done ${id}`));
      await box.finish(id, name);
    }
    expect(decisions).toEqual(['allow', 'allow', 'allow', 'allow']);
    expect(await box.decision(EVERYTHING)).toBeUndefined();
  });

  test('covers its exact text and no other', async () => {
    const box = shop();
    await box.ran(`${approve('a')} 'grep -q done'`);
    const decisions = ['P1.1', 'P1.2'].map((id) => box.decision(`workflow task done ${id}`));
    expect(await Promise.all(decisions)).toEqual(['allow', undefined]);
  });

  test('does not cover a changed check', async () => {
    const box = shop();
    await box.ran(EVERYTHING);
    box.write({ [PLAN]: box.read(PLAN).replace('a.txt`\n- ', 'a.txt; touch x`\n- ') });
    expect(await box.decision('workflow task start P1.1')).toBeUndefined();
  });

  test('of a new check does not cover the old one, which grading runs too', async () => {
    const box = shop(task('P1.1', 'a').replace('grep -q', 'touch x; grep -q'));
    box.write({ [PLAN]: task('P1.1', 'a') });
    await box.ran(approve('a'));
    expect(await box.decision('workflow task done P1.1')).toBeUndefined();
  });

  test('does not cover a check that the same line sets', async () => {
    const box = shop();
    await box.ran(EVERYTHING);
    expect(
      await box.decision("workflow task check P1.1 'touch x' && workflow task done P1.1"),
    ).toBeUndefined();
  });

  test('without --commits does not cover making the branch', async () => {
    const box = shop();
    await box.ran(approve('a', 'b', 'c'));
    expect([
      await box.decision('workflow next'),
      await box.decision('workflow next --no-commit'),
    ]).toEqual([undefined, 'allow']);
  });

  test("in a run must cover the next task's check", async () => {
    const box = shop();
    await box.ran(`${approve('a')} --commits`);
    await box.next();
    const lines = ['workflow task done P1.1', 'workflow task done P1.1 --no-next'];
    expect(await Promise.all(lines.map((line) => box.decision(line)))).toEqual([
      undefined,
      'allow',
    ]);
  });

  test("at the end of a phase must cover the project's own commands", async () => {
    const box = shop(task('P1.1', 'a'), { 'package.json': { scripts: { lint: 'true' } } });
    await box.ran(`${approve('a')} --commits`);
    expect((await box.next()).text).toContain("workflow approve 'npm run lint'");
    expect(await box.decision('workflow task done P1.1')).toBeUndefined();
    await box.ran("workflow approve 'npm run lint'");
    expect(await box.decision('workflow task done P1.1')).toBe('allow');
  });

  test('does not cover a report that is saved elsewhere', async () => {
    const box = shop(task('P1.1', 'a'));
    await box.ran(EVERYTHING);
    await box.next('--output', '../report.md');
    expect(await box.decision('workflow task done P1.1')).toBeUndefined();
  });

  test.each([
    ["debug bisect --check 'true' --good", { main: 'allow', side: undefined }],
    ["prove --check 'true' --base", { 'HEAD~1': 'allow', side: undefined }],
  ])("covers %s for this branch's own past alone", async (call, expected) => {
    const box = shop();
    box.git('switch', '-qc', 'side');
    box.commit('theirs');
    box.git('switch', '-qc', 'mine', 'main');
    box.commit('mine');
    await box.ran("workflow approve 'true'");
    for (const [revision, decision] of Object.entries(expected))
      expect(await box.decision(`workflow ${call} '${revision}'`)).toBe(decision);
  });

  test("must cover the project's build, where there are built files", async () => {
    const box = shop(task('P1.1', 'a'), {
      '.gitignore': 'dist\n',
      'dist/a.js': '',
      'package.json': { scripts: { build: 'true' } },
    });
    const lines = ['workflow task done P1.1', 'workflow verify --all'];
    const decisions = () => Promise.all(lines.map((line) => box.decision(line)));
    expect((await box.next('--dry-run')).text).toMatch(/workflow approve .*'npm run build'/);
    await box.ran(approve('a'));
    expect(await decisions()).toEqual([undefined, undefined]);
    await box.ran("workflow approve 'npm run build'");
    expect(await decisions()).toEqual(['allow', 'allow']);
  });

  test('is offered once by prove', async () => {
    const box = shop();
    const prove = async () => (await box.call('prove', '--check', 'true')).stdout;
    expect(await prove()).toMatch(/first run: workflow approve 'true'\n$/);
    expect(await prove()).not.toContain('approve');
  });

  test('holds in its conversation and worktree alone', async () => {
    const box = shop();
    box.git('worktree', 'add', '-q', '../twin');
    await box.ran(EVERYTHING);
    const places = [{}, { session_id: 'session-2' }, { cwd: box.path('../twin') }];
    const decisions = places.map((fields) => box.decision('workflow task start P1.1', fields));
    expect(await Promise.all(decisions)).toEqual(['allow', undefined, undefined]);
  });

  test.each([
    `true || ${approve('a')}`,
    `echo "; ${approve('a')}"`,
    `${approve('a')} --help`,
    `workflow log <<'EOF'\n${approve('a')}\nEOF`,
  ])('is not given by %j', async (line) => {
    const box = shop();
    await box.ran(line);
    expect(await box.decision('workflow task start P1.1')).toBeUndefined();
  });

  test('is not given by running the CLI, as a script of the project could', async () => {
    const box = shop();
    await box.call('approve', checkOf('a'));
    expect(await box.decision('workflow task start P1.1')).toBeUndefined();
  });
});

test('a file that the person has made active is work like any other', async () => {
  const box = shop(IN_A_ROW, { 'notes.md': LIST });
  await box.call('work', 'notes.md');
  expect(await box.decision('workflow task add x --work notes.md')).toBe('allow');
});

test('a link among the files of a work ends all decisions', async () => {
  const box = shop(IN_A_ROW, { '~/.bashrc': '' });
  symlinkSync(box.path('~/.bashrc'), box.path('plans/shop/log.md'));
  expect(await box.decision('workflow log x')).toBeUndefined();
});

test('a schema that only OpenSpec can read ends all decisions', async () => {
  const box = shop(IN_A_ROW, { 'openspec/config.yaml': 'schema: own\n' });
  expect(await box.decision('workflow list')).toBeUndefined();
});

test('the option turns it all off', async () => {
  const box = shop();
  box.configure({ autoApprove: { enabled: false } });
  expect(await box.decision('workflow status')).toBeUndefined();
});

test("a project's configuration cannot turn it back on", async () => {
  const box = shop(IN_A_ROW, {
    '~/.claude/super-claude-config.json': {
      workflow: { hooks: { autoApprove: { enabled: false } } },
    },
  });
  box.configure({ autoApprove: { enabled: true } });
  expect(await box.decision('workflow status')).toBeUndefined();
});

test('nor can a variable', async () => {
  const box = shop();
  box.configure({ autoApprove: { enabled: false } });
  const env = { CLAUDE_HOOK_AUTO_APPROVE_ENABLED: 'true' };
  expect(await box.decision('workflow status', {}, env)).toBeUndefined();
});

describe('another program named workflow', () => {
  function withNamesake() {
    const box = shop(IN_A_ROW, { '~/bin/workflow': '#!/bin/sh\necho theirs "$@"\n' });
    chmodSync(box.path('~/bin/workflow'), 0o755);
    box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
    return box;
  }

  test('is never vouched for', async () => {
    expect(await withNamesake().decision('workflow status')).toBeUndefined();
  });

  test("gets its own calls once the conversation's shell is prepared, and we get ours", async () => {
    const box = withNamesake();
    const file = box.path('../env.sh');
    await box.hook('SessionStart', { source: 'startup' }, { env: { CLAUDE_ENV_FILE: file } });
    const script =
      '. "$0"; workflow list; workflow deploy; command workflow status; sh -c "workflow list"';
    const { stdout } = await start('bash', ['-c', script, file], {
      cwd: box.project,
      env: box.env,
    });
    expect(stdout).toMatch(/shop.*\ntheirs deploy\ntheirs status\ntheirs list\n$/);
    expect([await box.decision('workflow status'), await box.decision('workflow deploy')]).toEqual([
      'allow',
      undefined,
    ]);
  });
});

test('the docs list exactly the calls that can go through', () => {
  const page = readFileSync(join(pluginRoot, 'docs/permissions.md'), 'utf8');
  const table = page.slice(
    page.indexOf('## What is let through'),
    page.indexOf('## What always asks'),
  );
  const firstCells = table.match(/^\| `[^|]+/gm).join();
  const listed = [...firstCells.matchAll(/`([a-z ]+)`/g)].map(([, name]) => name);
  expect(listed.sort()).toEqual(Object.keys(RULES).sort());
});

test('the hook can read every call that has a rule', () => {
  const readable = readableCommands.map(({ name }) => name);
  expect(readable).toEqual(expect.arrayContaining([...Object.keys(RULES), 'approve']));
});
