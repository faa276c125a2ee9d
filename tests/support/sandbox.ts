import { spawn, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';
import { hooksFor } from '../../src/client/wiring.ts';
import { hostFrom } from '../../src/io/host.ts';
import { addCompiledHooks } from './compiled-hooks.ts';

export const pluginRoot = resolve(import.meta.dirname, '../..');
export const testPackages = join(pluginRoot, 'tests/node_modules');
/** Node and the system's tools; no Bun, and nothing else of the machine's. */
export const systemPath = `${dirname(process.execPath)}:/usr/bin:/bin`;

/** No process of a test lives long enough for Bun's optimising compilers to pay off. */
const NO_OPTIMISER = { BUN_JSC_useDFGJIT: '0', BUN_JSC_useFTLJIT: '0', BUN_JSC_useOMGJIT: '0' };

/** Without upkeep, which starts one more process after each commit. */
const GIT_SETTINGS = '[user]\nname = Dev\nemail = dev@example.com\n[maintenance]\nauto = false\n';

const wiring = JSON.parse(readFileSync(join(pluginRoot, 'hooks/hooks.json'), 'utf8')).hooks;

/** Runs a program without blocking, so that many can run at once. */
export function start(program, args, { input = '', ...options }) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  return new Promise((done, fail) =>
    child.on('error', fail).on('close', (code) => done({ code, ...output })),
  );
}

function readAnswer(stdout) {
  const raw = stdout.trim() ? JSON.parse(stdout) : undefined;
  const specific = raw?.hookSpecificOutput;
  return {
    raw,
    context: specific?.additionalContext,
    decision: specific?.permissionDecision ?? raw?.decision,
    reason: specific?.permissionDecisionReason ?? raw?.reason,
    notice: raw?.systemMessage,
  };
}

/**
 * A project, a home and a data folder under a path with spaces, removed when the test ends.
 * With `branch` (the default is `feat/x`), `files` are the first commit on main. `branch: false` makes no repository.
 * With `isCompiled: false` the data folder is empty, as after an installation.
 */
export function sandbox(
  files = {},
  { branch = 'feat/x', cleanUp = onTestFinished, isCompiled = true } = {},
) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'workflow test ')));
  cleanUp(() => rmSync(base, { recursive: true, force: true, maxRetries: 3 }));
  const [project, home, data, temp] = ['project', 'home', 'data', 'tmp'].map((name) =>
    join(base, name),
  );
  for (const folder of [project, home, data, temp]) mkdirSync(folder);
  if (isCompiled) addCompiledHooks(data);
  writeFileSync(join(home, '.gitconfig'), GIT_SETTINGS);
  const env = {
    PATH: systemPath,
    HOME: home,
    TMPDIR: temp,
    GIT_CONFIG_NOSYSTEM: '1',
    ...NO_OPTIMISER,
  };
  const hookEnv = () => ({
    ...env,
    CLAUDE_PLUGIN_ROOT: pluginRoot,
    CLAUDE_PLUGIN_DATA: data,
    CLAUDE_PROJECT_DIR: project,
  });

  /** Relative to the project; `~/` is the home folder. */
  const path = (name) =>
    name.startsWith('~/') ? join(home, name.slice(2)) : resolve(project, name);

  const box = {
    base,
    project,
    home,
    data,
    /** Change it to change what every later call sees. */
    env,
    path,
    host: (extraEnv = {}) => hostFrom({ ...hookEnv(), ...extraEnv }, project),
    exists: (name) => existsSync(path(name)),
    read: (name) => readFileSync(path(name), 'utf8'),

    /** Text and bytes are written as they are, anything else as JSON. */
    write(contents) {
      for (const [name, content] of Object.entries(contents)) {
        mkdirSync(dirname(path(name)), { recursive: true });
        const isRaw = typeof content === 'string' || content instanceof Uint8Array;
        writeFileSync(path(name), isRaw ? content : JSON.stringify(content, null, 2));
      }
    },

    configure: (hooks) =>
      box.write({ '.claude/super-claude-config.json': { workflow: { hooks } } }),

    git(...args) {
      const result = spawnSync('git', args, { cwd: project, env, encoding: 'utf8' });
      if (result.status !== 0) throw new Error(`git ${args.join(' ')}: ${result.stderr}`);
      return result.stdout.trim();
    },

    commit(message) {
      box.git('add', '-A');
      box.git('commit', '-q', '--allow-empty', '-m', message);
    },

    /** The real `workflow`. `json` is the parsed output when `--json` was passed. */
    async cli(args, { cwd = '.', input, env: extraEnv } = {}) {
      const options = { cwd: path(cwd), input, env: { ...env, WORKFLOW_DATA: data, ...extraEnv } };
      const result = await start(join(pluginRoot, 'bin/workflow'), args, options);
      return { ...result, json: args.includes('--json') ? JSON.parse(result.stdout) : undefined };
    },

    /** Sends an event to the process that hooks.json names for it. `input` replaces the event's JSON. */
    async hook(name, fields = {}, { env: extraEnv, input, startTurn = false } = {}) {
      const event = { hook_event_name: name, session_id: 'session-1', cwd: project, ...fields };
      // The note of a turn's start runs beside any other hook, and has `startTurn` to itself.
      const [hook] = hooksFor(wiring, event).filter(
        ({ command }) => command.includes('turn-start') === startTurn,
      );
      if (!hook) return { started: false };
      const options = {
        cwd: project,
        input: input ?? JSON.stringify(event),
        env: { ...hookEnv(), ...extraEnv },
      };
      const { code, stdout, stderr } = await start('/bin/sh', ['-c', hook.command], options);
      if (code !== 0 || stderr) throw new Error(`The ${name} hook ended with ${code}: ${stderr}`);
      return { started: true, ...readAnswer(stdout) };
    },
  };

  box.write(files);
  if (branch) {
    box.git('init', '-q', '-b', 'main');
    box.commit('chore: first commit');
    if (branch !== 'main') box.git('switch', '-qc', branch);
  }
  return box;
}

/**
 * For something that is slow to make, such as a running compiler: one for all the tests of a suite.
 * `make` gets the `cleanUp` to pass to `sandbox`, and runs when a test first asks.
 */
export function shared(make) {
  const cleanUps = [];
  let made = null;
  afterAll(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  });
  return () => {
    made ??= make((cleanUp) => cleanUps.push(cleanUp));
    return made;
  };
}
