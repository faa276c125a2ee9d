import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { clientBinary, scriptedModel } from './client.ts';

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;

const PATIENCE_MS = 90_000;
const KEY = 'dummy';

/** Answers what the client asks on its first start. */
function skipOnboarding(box) {
  const known = box.exists('~/.claude.json') ? JSON.parse(box.read('~/.claude.json')) : {};
  box.write({
    '~/.claude.json': {
      ...known,
      hasCompletedOnboarding: true,
      theme: 'dark',
      customApiKeyResponses: { approved: [KEY], rejected: [] },
      projects: { [box.project]: { hasTrustDialogAccepted: true } },
    },
  });
}

/** The real client at its prompt, in a tmux server of its own. Call `close` when done. */
export async function openTerminal(box, options = {}) {
  const { columns = 120, rows = 40, steps = [], args = [], client = clientBinary } = options;
  skipOnboarding(box);
  const model = await scriptedModel(steps);
  const env = {
    ...box.env,
    LANG: 'C.UTF-8',
    ANTHROPIC_BASE_URL: model.url,
    ANTHROPIC_API_KEY: KEY,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_DISABLE_OFFICIAL_MARKETPLACE_AUTOINSTALL: '1',
    ...options.env,
  };
  box.write({ '~/.tmux.conf': 'set -g focus-events on\n' });
  const server = ['-u', '-f', box.path('~/.tmux.conf'), '-S', join(box.base, 'tmux')];
  const tmux = (...words) =>
    spawnSync('tmux', [...server, ...words], { cwd: box.project, env, encoding: 'utf8' }).stdout;

  const size = ['-x', `${columns}`, '-y', `${rows}`];
  const permissions = ['--permission-mode', 'default', '--allowedTools', 'Bash', 'Edit', 'Write'];
  tmux('new-session', '-d', ...size, client, ...args, ...permissions);
  const pid = Number(tmux('display-message', '-p', '#{pane_pid}'));

  const screen = (...flags) => tmux('capture-pane', '-p', ...flags);

  async function until(holds, what) {
    const deadline = Date.now() + PATIENCE_MS;
    for (let now = screen(); Date.now() < deadline; now = screen()) {
      if (holds(now)) return now;
      await pause(100);
    }
    throw new Error(`Waited in vain for ${what}. The screen:\n${screen()}`);
  }

  /** Resolves to the first screen that matches. */
  const shows = (pattern) => until((text) => pattern.test(text), pattern);
  const press = (key) => tmux('send-keys', key);

  return {
    requests: model.requests,
    screen,
    shows,
    press,
    drops: (pattern) => until((text) => !pattern.test(text), `${pattern} to go`),
    async enter(text) {
      await shows(/^[❯>]\s/m);
      tmux('send-keys', '-l', text);
      await until((now) => now.includes(text.replace(/^!/, '').slice(0, 30)), text);
      press('Enter');
    },
    async close() {
      tmux('kill-server');
      model.close();
      // It writes to its home folder as it ends.
      await until(() => !isRunning(pid), 'the client to end');
    },
  };
}

function isRunning(pid) {
  const state = spawnSync('ps', ['-o', 'state=', '-p', `${pid}`], { encoding: 'utf8' }).stdout;
  return /^[^Z\s]/.test(state?.trim() ?? '');
}
