import { isObject, parseOrUndefined } from '../../../io/json.ts';
import type { RunRecord } from '../records.ts';
import {
  commandOf,
  kindOfPanic,
  narrowed,
  placeOf,
  readWorkspace,
  type Workspace,
} from './cargo-targets.ts';
import { type Call, type Wrapper, withLine } from './wrapper.ts';

const OUTCOMES: Record<string, RunRecord['outcome']> = {
  ok: 'passed',
  failed: 'failed',
  ignored: 'skipped',
};

/** A test is named `package::binary$module::test`, and a retry adds `#2`. */
function recordOf(event: Record<string, unknown>, { packages }: Workspace): RunRecord | undefined {
  const [, owner, binary, name] = /^(.+?)::(.+?)\$(.+?)(?:#\d+)?$/.exec(String(event.name)) ?? [];
  const outcome = OUTCOMES[String(event.event)];
  if (event.type !== 'test' || !name || !outcome) return undefined;
  const targets = packages.find((each) => each.name === owner)?.targets;
  const root = targets?.find((target) => target.name === binary)?.src_path;
  const message = withLine('', String(event.stdout ?? event.reason ?? ''));
  const kind = event.reason === 'time limit exceeded' ? 'timeout' : kindOfPanic(message);
  return { ...placeOf(name, root), outcome, message, kind };
}

async function run(call: Call): Promise<number> {
  const kept = call.args.filter((word) => !/^--(no-)?(fail-fast|capture)$|^--max-fail=/.test(word));
  const dashes = kept.includes('--') ? kept.indexOf('--') : kept.length;
  const workspace = readWorkspace(call);
  const flags = narrowed(kept.slice(0, dashes), workspace, call.only);
  const env = {
    NEXTEST_EXPERIMENTAL_LIBTEST_JSON: '1',
    NEXTEST_MESSAGE_FORMAT: 'libtest-json',
    ...(call.only && { NEXTEST_NO_TESTS: 'pass' }),
  };
  let errors = '';
  let hasRun = false;

  function hear(line: string, stream: 1 | 2) {
    const event = stream === 1 ? parseOrUndefined(line) : undefined;
    if (!isObject(event)) call.print(line, stream);
    if (errors || /^error\b/.test(line)) errors = withLine(errors, line);
    hasRun ||= /^ +Starting \d+ tests? /.test(line) || isObject(event);
    const record = isObject(event) && recordOf(event, workspace);
    if (record) call.record(record);
  }

  const own = flags.includes('--max-fail') ? [] : ['--no-fail-fast'];
  const code = await call.run([...flags, ...own, ...kept.slice(dashes)], hear, { env });
  if (code !== 0 && !hasRun) call.record({ path: '', message: errors });
  return code;
}

export const nextest: Wrapper = {
  accepts: (program, args) =>
    program === 'cargo' && /^nextest (run|r)\b/.test(commandOf(args).join(' ')),
  run,
};
