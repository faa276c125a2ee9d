// Run by shim.sh in place of a test runner that takes no reporter from the environment.
import { spawn } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { writeOut } from '../../../io/stdout.ts';
import type { Settings } from '../instrument.ts';
import { bun } from './bun.ts';
import { cargo } from './cargo.ts';
import { go } from './go.ts';
import { nextest } from './nextest.ts';
import type { Call, Wrapper } from './wrapper.ts';

const WRAPPERS: Wrapper[] = [go, cargo, nextest, bun];
const LONGEST_LINE = 2 ** 20;

const [folder = '', cwd = '', program = '', ...args] = process.argv.slice(2);
const { only, added }: Settings = JSON.parse(readFileSync(join(folder, 'settings.json'), 'utf8'));
const results = join(folder, 'results', `${Date.now()}-${process.pid}`);

/** What the tests start gets the user's own environment, and reports nothing. */
function usersEnvironment(): Env {
  const { NODE_OPTIONS, PYTHONPATH, PATH, WORKFLOW_CHECK_FOLDER: _, ...env } = process.env;
  const without = (list = '', ours: string) =>
    list
      .split(delimiter)
      .filter((entry) => entry !== ours)
      .join(delimiter) || undefined;
  return {
    ...env,
    NODE_OPTIONS: NODE_OPTIONS?.replaceAll(added.NODE_OPTIONS, '').trim() || undefined,
    PYTHONPATH: without(PYTHONPATH, added.PYTHONPATH),
    PATH: without(PATH, added.PATH),
    PWD: cwd,
  };
}

const call: Call = {
  program,
  args,
  cwd,
  only,
  env: usersEnvironment(),
  spareFile: `${results}.tmp`,
  print: (line, stream = 1) => writeOut(stream, `${line}\n`),
  record: (...records) =>
    appendFileSync(`${results}.jsonl`, records.map((each) => `${JSON.stringify(each)}\n`).join('')),

  run(words, onLine, { merged = false, env = {} } = {}) {
    const script = `exec "$@"${merged ? ' 2>&1' : ''}`;
    const child = spawn('/bin/sh', ['-c', script, 'sh', program, ...words], {
      cwd,
      env: { ...call.env, ...env },
      stdio: ['inherit', 'pipe', 'pipe'],
    });
    for (const [stream, number] of [
      [child.stdout, 1],
      [child.stderr, 2],
    ] as const) {
      let rest = '';
      stream.setEncoding('utf8').on('data', (chunk: string) => {
        const lines = (rest + chunk).split('\n');
        rest = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
        for (const line of lines) onLine(line, number);
      });
      stream.on('end', () => rest && onLine(rest, number));
    }
    return new Promise((done) => {
      child.on('close', (code) => done(code ?? 1));
      // Something that a test left running would hold the pipes open for ever.
      child.on('exit', (code) => setTimeout(done, 1000, code ?? 1));
    });
  },
};

const wrapper = WRAPPERS.find(({ accepts }) => accepts(basename(program), args));
if (wrapper) {
  call.record();
  process.exit(await wrapper.run(call));
}
const env = { ...process.env, PWD: cwd };
spawn(program, args, { cwd, env, stdio: 'inherit' }).on('exit', (code) => process.exit(code ?? 1));
