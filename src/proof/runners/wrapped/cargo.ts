// libtest's JSON needs RUSTC_BOOTSTRAP, which changes how crates build. So its line format is read,
// with the flags that would alter it taken out.
import { resolve } from 'node:path';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import type { RunRecord } from '../records.ts';
import {
  commandOf,
  kindOfPanic,
  narrowed,
  placeOf,
  readWorkspace,
  type Target,
} from './cargo-targets.ts';
import { type Call, type Wrapper, withLine } from './wrapper.ts';

const ALTERS_FORMAT =
  /^(-q|--quiet|--no-?capture|--show-output|--no-fail-fast|--color=.*|--format=.*)$/;
const STARTED = /^test (.+?)(?: - (?:should panic|compile(?: fail)?))? \.\.\. (.*)$/;
const OUTCOME = /(?:^(ignored)\b.*|(ok|FAILED))$/;

class Reader {
  #roots = new Map<string, string>();
  #root: string | undefined;
  #tests = new Map<string, RunRecord>();
  /** With one thread, what a test's subprocess prints comes between its name and its outcome. */
  #waiting: RunRecord | undefined;
  #quoted: RunRecord | undefined;
  #isRunning = false;
  errors = '';
  hasFailure = false;

  constructor(
    private readonly call: Call,
    private readonly workspaceRoot: string,
  ) {}

  hear(line: string): void {
    const message = line.startsWith('{"reason":') ? parseOrUndefined(line) : undefined;
    if (isObject(message)) {
      const { executable, target } = message as { executable?: string; target: Target };
      if (executable) this.#roots.set(executable, target.src_path);
      return;
    }
    this.call.print(line);
    const [header, binary] = /^ +(?:Running [^(]*[(`](.+?)[)`]$|Doc-tests )/.exec(line) ?? [];
    if (header) {
      this.finish();
      this.#root = binary && this.#roots.get(resolve(this.call.cwd, binary));
    } else if (/^running \d+ tests?$/.test(line) && !this.#quoted) this.#isRunning = true;
    else if (line.startsWith('test result: ') && !this.#quoted) {
      this.#isRunning = false;
      this.finish();
    } else if (this.#isRunning) this.#hearTests(line);
    if (this.errors || /^error\b|^thread .* overflowed/.test(line))
      this.errors = withLine(this.errors, line);
  }

  #hearTests(line: string): void {
    const heading = /^---- (.+) stdout ----$/.exec(line)?.[1];
    if (heading || line === 'failures:') {
      this.#quoted = this.#tests.get(heading ?? '');
      return;
    }
    if (this.#quoted) {
      this.#quoted.message = withLine(this.#quoted.message, line);
      return;
    }
    const [, name, rest = line] = STARTED.exec(line) ?? [];
    if (name) {
      this.#waiting = this.#placeOf(name);
      this.#tests.set(name, this.#waiting);
    }
    const [found, ignored, word] = OUTCOME.exec(rest) ?? [];
    if (!found || !this.#waiting) return;
    this.#waiting.outcome = ignored ? 'skipped' : word === 'ok' ? 'passed' : 'failed';
    this.#waiting = undefined;
  }

  #placeOf(name: string): RunRecord {
    // A documentation test is named by its line, which moves.
    const [, file, item, line] = /^(.+?) - (.*?) ?\(line (\d+)\)$/.exec(name) ?? [];
    if (!file) return placeOf(name, this.#root);
    return {
      file: resolve(this.workspaceRoot, file),
      titles: [`${item} (doc)`.trim()],
      line: Number(line),
    };
  }

  /** Records the tests of one binary. */
  finish(): void {
    for (const test of this.#tests.values()) {
      const outcome = test.outcome ?? 'failed';
      this.hasFailure ||= outcome === 'failed';
      this.call.record({ ...test, outcome, kind: kindOfPanic(test.message ?? '') });
    }
    if (this.#isRunning) this.call.record({ path: this.#root ?? '', message: this.errors });
    this.#tests.clear();
    [this.#isRunning, this.#waiting, this.#quoted] = [false, undefined, undefined];
  }
}

async function run(call: Call): Promise<number> {
  const words = call.args
    .join('\0')
    .replace(/(--(?:color|format|message-format))\0/g, '$1=')
    .split('\0');
  const kept = words.filter(
    (word) => !ALTERS_FORMAT.test(word) && !word.startsWith('--message-format'),
  );
  const dashes = kept.includes('--') ? kept.indexOf('--') : kept.length;
  const workspace = readWorkspace(call);
  const flags = narrowed(kept.slice(0, dashes), workspace, call.only);
  const own = ['--no-fail-fast', '--message-format=json-render-diagnostics'];
  const env = { CARGO_TERM_COLOR: 'never', CARGO_TERM_QUIET: 'false', RUST_TEST_NOCAPTURE: '0' };

  const reader = new Reader(call, workspace.workspace_root);
  const args = [...flags, ...own, ...kept.slice(dashes)];
  const code = await call.run(args, (line) => reader.hear(line), { merged: true, env });
  reader.finish();
  // When anything fails to compile, cargo runs no test at all.
  if (code !== 0 && !reader.hasFailure) call.record({ path: '', message: reader.errors });
  return code;
}

export const cargo: Wrapper = {
  accepts: (program, args) =>
    program === 'cargo' &&
    /^(t|test)$/.test(commandOf(args)[0] ?? '') &&
    !args.some((word) => /^(--no-run|--list|-h|--help)$/.test(word)),
  run,
};
