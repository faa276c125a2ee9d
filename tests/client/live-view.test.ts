import { chmodSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import { copySource, installFrom, release, withNpm } from '../support/install.ts';
import { PLAN_FILE } from '../support/proof.ts';
import { pluginRoot } from '../support/sandbox.ts';
import { hasTmux, openTerminal } from '../support/terminal.ts';
import { plannedWork, workUnderWay } from '../view/scene.ts';

const LINE = /^price [█░]+ \d\/\d.*$/m;
const UNTIL_THE_END = 'while [ -d ../home ]; do sleep 0.2; done';
const HOLD_THE_TURN = bash(UNTIL_THE_END);

/** A copy, since the client writes into a plugin that it loads from a folder at a terminal. */
function pluginFor(box) {
  const folder = box.path('../plugin');
  for (const name of ['.claude-plugin', 'bin', 'hooks', 'src', 'types', 'package.json'])
    cpSync(join(pluginRoot, name), join(folder, name), { recursive: true });
  symlinkSync(join(pluginRoot, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

async function open(box, options = {}) {
  const args = options.args ?? ['--plugin-dir', pluginFor(box)];
  const terminal = await openTerminal(box, { ...options, args });
  onTestFinished(terminal.close);
  return terminal;
}

/** Puts a line of shell before each of the view's calls of the CLI. */
function pluginThatFirst(box, line) {
  const folder = pluginFor(box);
  const cli = join(folder, 'bin/workflow');
  box.write({ [cli]: box.read(cli).replace('\n', () => `\n[ "$1" = board ] && { ${line}; }\n`) });
  chmodSync(cli, 0o755);
  return folder;
}

/** Once the board is drawn, the CLI has answered, so a line that is absent will stay so. */
async function screenWithBoard(terminal, content) {
  await terminal.enter('/workflow-board');
  return terminal.shows(content);
}

describe.runIf(hasTmux)('in a terminal', () => {
  test('installed from a git URL, it draws the line and the board', {
    timeout: 600_000,
  }, async () => {
    const box = withNpm(await workUnderWay());
    await installFrom(box, release(box, copySource(box.path('../the source'))));
    const terminal = await open(box, { args: [] });
    await terminal.shows(/^price █████░░░░░ 2\/4 {2}1 proven, 1 checked, 1 blocked {2}✗ P2\.2/m);
    await screenWithBoard(terminal, /! blocked +P2\.1 .*\n.*No key for the rates service/);
  });

  test('at 60 columns the line stays one line', async () => {
    const terminal = await open(await workUnderWay(), { columns: 60 });
    await terminal.shows(/^price ██░░░ 2\/4 {2}✓1 ○1 !1 {2}✗ P2\.2 Add tax.*….*$/m);
  });

  test('a board that is too tall scrolls to its end', async () => {
    const terminal = await open(await workUnderWay(), { columns: 60, rows: 30 });
    const end = /its check failed with exit code 3/;
    expect(await screenWithBoard(terminal, /to scroll/)).not.toMatch(end);
    for (const key of Array(20).fill('Down')) terminal.press(key);
    await terminal.shows(end);
  });

  test('the board costs no model call', async () => {
    const terminal = await open(await plannedWork());
    await screenWithBoard(terminal, /Phase 1: Totals/);
    expect(terminal.requests).toEqual([]);
  });

  test('the board adds no task to what the model reads', async () => {
    const terminal = await open(await plannedWork(), { steps: ['Hello to you.'] });
    // The last task, since the restored context names the first three.
    await screenWithBoard(terminal, /Add tax/);
    terminal.press('Escape');
    await terminal.drops(/Add tax/);
    await terminal.enter('hello');
    await terminal.shows(/Hello to you/);
    expect(JSON.stringify(terminal.requests)).not.toContain('Add tax');
  });

  test('Escape closes the board', async () => {
    const terminal = await open(await plannedWork());
    await screenWithBoard(terminal, /Phase 1: Totals/);
    terminal.press('Escape');
    await terminal.drops(/Phase 1: Totals/);
  });

  test.each([
    ['a command', 'workflow task block P2.1 No key', /^price .* 1 blocked/m],
    ['a command that fails', 'workflow task done P2.2', /^price .* ✗ P2\.2/m],
  ])('the line follows %s while the turn goes on', async (_, command, line) => {
    const terminal = await open(await plannedWork(), { steps: [bash(command), HOLD_THE_TURN] });
    await terminal.shows(LINE);
    await terminal.enter('work');
    await terminal.shows(line);
  });

  test('the board opens while Claude is working', async () => {
    const terminal = await open(await plannedWork(), { steps: [HOLD_THE_TURN] });
    await terminal.enter('work');
    await expect.poll(() => terminal.requests, { timeout: 60_000 }).toHaveLength(1);
    await screenWithBoard(terminal, /Phase 1: Totals/);
  });

  test('the line goes when no work is active', async () => {
    const terminal = await open(await plannedWork(), { steps: [bash('workflow work --clear')] });
    await terminal.shows(LINE);
    await terminal.enter('stop');
    await terminal.drops(LINE);
  });

  test('the option hides the line', async () => {
    const box = await plannedWork();
    box.configure({ liveView: { enabled: false } });
    expect(await screenWithBoard(await open(box), /Phase 1: Totals/)).not.toMatch(LINE);
  });

  test('text with control codes is drawn without them', async () => {
    const box = await plannedWork({ [PLAN_FILE]: '- [ ] [P1.1] \x1b[2JPay\x07 \x1b[31mnow\n' });
    await (await open(box)).shows(/^price .* next P1\.1 Pay now/m);
  });

  test('a CLI that hangs holds up no turn', async () => {
    const box = await plannedWork();
    const plugin = pluginThatFirst(box, `echo >> ../asked; ${UNTIL_THE_END}`);
    const steps = [bash('true'), 'The turn is over.'];
    const terminal = await open(box, { steps, args: ['--plugin-dir', plugin] });
    await terminal.enter('work');
    await terminal.shows(/The turn is over/);
    // A second call would mean that the first was waited for until the client gave it up.
    expect(box.read('../asked')).toBe('\n');
  });

  test('when the work cannot be read, the board says why', async () => {
    const box = await plannedWork();
    box.write({ '.git/workflow/active.json': '[]' });
    await screenWithBoard(await open(box), /could not be read:[\s\S]*is[\s│]+damaged/);
  });
});

test('with no screen, the command prints the board and calls no model', async () => {
  const { stdout, requests } = await converse(await plannedWork(), '/workflow-board');
  expect(stdout).toContain('Phase 1: Totals  0/2');
  expect(requests).toEqual([]);
});

test('with no screen, events start no process', async () => {
  const box = await plannedWork();
  const plugin = pluginThatFirst(box, 'touch ../asked');
  await converse(box, 'work', { plugin, steps: [bash('true'), bash('true')] });
  expect(box.exists('../asked')).toBe(false);
});
