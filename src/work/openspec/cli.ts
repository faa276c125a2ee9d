import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import { foldersUpFrom, isFile } from '../../io/files.ts';
import { isObject, type JsonObject, parseOrUndefined } from '../../io/json.ts';
import { assertAllowed } from '../../io/limit.ts';
import { type ProgramResult, pathFolders, runProgram } from '../../io/program.ts';
import { withoutColours } from '../../io/text.ts';

export interface OpenSpecResult {
  ok: boolean;
  output: string;
}

export const INSTALL_OPENSPEC = 'npm install -g @fission-ai/openspec@latest';

/**
 * The project's own copy, or else the one on PATH. Only looks: `doctor` must run nothing of the
 * project's.
 */
function findOpenSpec(root: string, env: Env): string | undefined {
  const local = [...foldersUpFrom(root)].map((folder) => join(folder, 'node_modules', '.bin'));
  return [...local, ...pathFolders(env)].map((folder) => join(folder, 'openspec')).find(isFile);
}

export const hasOpenSpec = (root: string, env: Env): boolean =>
  findOpenSpec(root, env) !== undefined;

function start(root: string, env: Env, args: string[], cwd: string) {
  assertAllowed({ kind: 'other', what: 'start OpenSpec' });
  const program = findOpenSpec(root, env);
  if (!program)
    throw new Refusal(`The OpenSpec CLI is not installed. Install it with: ${INSTALL_OPENSPEC}`);
  // Windows cannot start npm's script directly, and its .cmd twin would read the arguments as code.
  const [command, words] =
    process.platform === 'win32' ? ['sh', [program, ...args]] : [program, args];
  return runProgram(command, words, {
    cwd,
    env: { OPENSPEC_TELEMETRY: '0', ...env },
    timeoutMs: 120_000,
  });
}

const outputOf = ({ stdout, stderr }: ProgramResult): string =>
  withoutColours(`${stdout}\n${stderr}`).trim();

export function runOpenSpec(root: string, env: Env, args: string[]): OpenSpecResult {
  const result = start(root, env, args, root);
  return { ok: result.ok, output: outputOf(result) };
}

/** The answer to a command under `--json`. A failure is a Refusal in OpenSpec's own words. */
export function askOpenSpec(root: string, env: Env, args: string[], cwd = root): JsonObject {
  const options = args.includes('--') ? args.indexOf('--') : args.length;
  const result = start(root, env, args.toSpliced(options, 0, '--json'), cwd);
  const answer = parseOrUndefined(result.stdout);
  if (result.ok && isObject(answer)) return answer;
  throw new Refusal(`\`openspec ${args.join(' ')}\` failed in ${cwd}:\n${outputOf(result)}`);
}
