import { fstatSync, readFileSync } from 'node:fs';
import { setCaller } from '../io/caller.ts';
import { decode } from '../io/encoding.ts';
import { messageOf, UsageError } from '../io/errors.ts';
import { hostFrom } from '../io/host.ts';
import { undoLaunch } from '../io/launch.ts';
import { withLimit } from '../io/limit.ts';
import { writeOut } from '../io/stdout.ts';
import { callerOf } from '../work/driver/conversation.ts';
import { limitFor } from '../work/permission/limit.ts';
import { takeMark } from '../work/permission/mark.ts';
import type { Paint } from './command.ts';
import { dispatch, flagsIn, type Loader } from './dispatch.ts';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** node:tty takes milliseconds to load, and a pipe or a file can be told without it. */
const isTerminal = (descriptor: number): boolean =>
  fstatSync(descriptor).isCharacterDevice() &&
  process.getBuiltinModule('node:tty').isatty(descriptor);

const inColour = () => !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(1);
const paint: Paint = (colour, text) =>
  inColour() ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;

/** The whole life of a CLI process. */
export async function runCli(load?: Loader): Promise<void> {
  const argv = process.argv.slice(2);
  const asJson = flagsIn(argv).includes('--json');
  try {
    const host = hostFrom(process.env, undoLaunch(process.env));
    const surroundings = {
      host,
      readStdin: () => (isTerminal(0) ? '' : decode(readFileSync(0)).text),
      progress: (line: string) => writeOut(2, `${line}\n`),
      paint,
    };
    const memory = callerOf(host);
    setCaller(memory);
    const isUnasked = takeMark(process.env, memory);
    const call = () => dispatch(argv, surroundings, load);
    const { json, text, failed } = await (isUnasked
      ? withLimit(limitFor(host, memory, argv), call)
      : call());
    const printed = asJson ? JSON.stringify(json, null, 2) : text;
    if (printed) writeOut(1, `${printed}\n`);
    process.exit(failed ? 1 : 0);
  } catch (error) {
    if (asJson) writeOut(1, `${JSON.stringify({ error: messageOf(error) })}\n`);
    writeOut(2, `${messageOf(error)}\n`);
    process.exit(error instanceof UsageError ? 2 : 1);
  }
}
