import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Residents } from '../../../src/feedback/checkers/residents.ts';
import { TypeScriptChecker } from '../../../src/feedback/checkers/typescript/checker.ts';
import { pluginRoot, sandbox, testPackages } from '../../support/sandbox.ts';

export const PACKAGES = { 5: 'typescript', 6: 'typescript-6', 7: 'typescript-7' };
export const OPTIONS = {
  strict: true,
  target: 'ES2022',
  module: 'ESNext',
  moduleResolution: 'Bundler',
  lib: ['ES5'],
  types: [],
  skipLibCheck: true,
};
export const tsconfig = (options = {}, rest = { include: ['src'] }) => ({
  compilerOptions: { ...OPTIONS, ...options },
  ...rest,
});

export const BAD = "export const bad: number = 'text';\n";
export const MISMATCH = "TS2322 Type 'string' is not assignable to type 'number'.";

/** The `file:line:col code` of each error in a hook's answer. */
export const places = ({ context = '' }) => context.match(/^.+?:\d+:\d+ \S+/gm) ?? [];

/** The same without the columns, which differ between versions of a tool. */
export const lines = (answer) => places(answer).map((place) => place.replace(/:\d+ /, ' '));

export function link(box, name, target) {
  mkdirSync(dirname(box.path(name)), { recursive: true });
  symlinkSync(target, box.path(name));
}

/** Makes packages of tests/package.json the project's own. */
export function install(box, ...names) {
  for (const name of names) link(box, `node_modules/${name}`, join(testPackages, name));
}

/** The checker that the worker would open for a sandbox's TypeScript. */
export function openTypeScript(box) {
  const setup = { engine: 'resident', pluginRoot, tempDir: box.base, env: box.env };
  const checker = new TypeScriptChecker(
    { ...setup, projectDir: box.project, residents: new Residents() },
    pluginRoot,
  );
  onTestFinished(() => checker.close());
  return checker;
}

/** The workers of one sandbox, and the compilers that they started. */
export function processesOf(box) {
  const all = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], {
    encoding: 'utf8',
  })
    .split('\n')
    .map((line) => /(\d+) +(\d+) (\S+) +(.*)/.exec(line))
    .filter((match) => match && !match[3].startsWith('Z'))
    .map(([, pid, parent, , command]) => ({ pid: Number(pid), parent: Number(parent), command }));
  const workers = all.filter(
    ({ command }) => command.includes('worker/main.ts') && command.includes(box.base),
  );
  const compilers = all.filter(({ parent }) => workers.some(({ pid }) => pid === parent));
  return { workers: workers.map(({ pid }) => pid), compilers: compilers.map(({ pid }) => pid) };
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 100 });

export const mailboxOf = (box) =>
  join(box.data, 'compilers', readdirSync(join(box.data, 'compilers'))[0]);

/** A sandbox with a real TypeScript, whose `edit` does what the client does around a Write. */
export function typedProject(version, files, settings = {}, cleanUp = onTestFinished) {
  const all = { '.gitignore': 'node_modules\n.claude\n', 'tsconfig.json': tsconfig(), ...files };
  const box = sandbox(
    Object.fromEntries(Object.entries(all).filter(([, text]) => text !== undefined)),
    { cleanUp },
  );
  if (version) link(box, 'node_modules/typescript', join(testPackages, PACKAGES[version]));
  box.configure({ ...settings, typeChecker: { timeout: 55_000, ...settings.typeChecker } });
  // Runs before the sandbox is removed, because these run in reverse order.
  cleanUp(() => {
    for (const pid of processesOf(box).workers) {
      try {
        process.kill(-pid, 'SIGKILL');
      } catch {
        // It ended by itself in the meantime.
      }
    }
  });

  async function edit(name, content, { announced = false, env, ...fields } = {}) {
    const originalFile = box.exists(name) ? readFileSync(box.path(name), 'utf8') : null;
    const event = {
      tool_name: 'Write',
      tool_input: { file_path: box.path(name), content },
      ...fields,
    };
    if (announced) await box.hook('PreToolUse', event, { env });
    box.write({ [name]: content });
    return box.hook('PostToolUse', { tool_response: { originalFile }, ...event }, { env });
  }
  return {
    ...box,
    edit,
    replace: (name, from, to) => edit(name, box.read(name).replace(from, to)),
    append: (name, text, options) => edit(name, box.read(name) + text, options),
  };
}
