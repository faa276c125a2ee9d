import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { Refusal } from '../io/errors.ts';
import { foldersUpFrom, isFile } from '../io/files.ts';
import type { Env } from '../io/host.ts';
import { runProgram } from '../io/program.ts';

export interface OpenSpecResult {
  ok: boolean;
  output: string;
}

export const INSTALL_OPENSPEC = 'npm install -g @fission-ai/openspec@latest';

/** Runs the project's own copy of the OpenSpec CLI, or else the one on PATH. */
export function runOpenSpec(root: string, env: Env, args: string[]): OpenSpecResult {
  const name = process.platform === 'win32' ? 'openspec.cmd' : 'openspec';
  const local = [...foldersUpFrom(root)].map((folder) => join(folder, 'node_modules', '.bin', name)).find(isFile);
  const result = runProgram(local ?? name, args, {
    cwd: root,
    env: { OPENSPEC_TELEMETRY: '0', ...env },
    timeoutMs: 120_000,
  });
  if (result.missing) throw new Refusal(`The OpenSpec CLI is not installed. Install it with: ${INSTALL_OPENSPEC}`);
  return { ok: result.ok, output: stripVTControlCharacters(`${result.stdout}\n${result.stderr}`).trim() };
}
