import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Env } from '../../io/env.ts';
import { isFile } from '../../io/files.ts';
import { pathFolders } from '../../io/program.ts';
import { shellQuote } from '../../io/text.ts';

/** The programs that `shim.sh` stands in front of. It says why for each. */
const SHIMMED =
  'node python python3 pytest coverage uv poetry pdm pipenv go cargo bun make pnpm'.split(' ');
const QUOTED = String.raw`'[^']*'|"(?:[^"\\]|\\.)*"`;
/** A word of the shell, or else one character. */
const TOKEN = new RegExp(String.raw`(?:${QUOTED}|\\.|[^\s;&|()<>'"\\])+|.`, 'gs');
const BY_PATH = new RegExp(String.raw`/(?:${SHIMMED.join('|')}|python3\.\d+)['"]?$`);
/** After these, what looks like a command may be text, or the name of a file. */
const UNCLEAR = /<<|`|\$\(|\$'|=\(|\(\(|\[\[|#|\bcase\b/;

/**
 * macOS drops every `DYLD_*` variable as it starts /bin/sh, which a shim does. So a check that sets
 * one, itself or in the project's scripts, goes without shims.
 */
export function canUseShims(command: string, root: string, platform = process.platform): boolean {
  if (platform !== 'darwin') return true;
  const scripts = ['package.json', 'Makefile', ...(command.match(/[\w./-]+\.sh\b/g) ?? [])]
    .map((name) => resolve(root, name))
    .filter(isFile)
    .map((file) => readFileSync(file, 'utf8'));
  return ![command, ...scripts].some((text) => text.includes('DYLD_'));
}

export function writeShims(folder: string, preload: string, env: Env): void {
  const script = (program: string) =>
    [
      '#!/bin/sh',
      `folder=${shellQuote(folder)} runners=${shellQuote(import.meta.dirname)}`,
      `preload=${shellQuote(preload)}`,
      program,
      '. "$runners/shim.sh"\n',
    ].join('\n');
  const write = (path: string, text: string) =>
    writeFileSync(join(folder, path), text, { mode: 0o755 });

  mkdirSync(join(folder, 'bin'));
  write('by-path', script('program=$1; shift'));
  // A program that is not installed must not seem to be.
  for (const name of SHIMMED) {
    const isInstalled = pathFolders(env).some((each) => isFile(join(each, name)));
    if (isInstalled) write(`bin/${name}`, script(`program=${name}`));
  }
}

/** `/usr/local/go/bin/go test` passes `PATH` by, so the shim is put in front of it. */
export function throughShims(command: string, folder: string): string {
  if (UNCLEAR.test(command)) return command;
  let isProgram = true;
  return command.replace(TOKEN, (token, at: number) => {
    if (/^[;&|(\n]$/.test(token)) isProgram = !/[<>]/.test(command[at - 1] ?? '');
    else if (token.trim() && !/^\w+=/.test(token)) {
      const isShimmed = isProgram && BY_PATH.test(token);
      isProgram = false;
      if (isShimmed) return `${shellQuote(join(folder, 'by-path'))} ${token}`;
    }
    return token;
  });
}
