import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type ts from 'typescript';
import { Refusal } from '../../../../io/errors.ts';
import { isFile } from '../../../../io/files.ts';
import { memo } from '../../../../io/memo.ts';
import { findPackage } from '../../../types/scope.ts';

export type TypeScript = typeof ts;

/** TypeScript 7 is a native program, with no library to load. */
export const isNative = (folder: string): boolean => !isFile(join(folder, 'lib/typescript.js'));

export function installedTypeScript(start: string): string {
  const folder = findPackage('typescript', start);
  if (folder) return folder;
  throw new Refusal(
    `TypeScript is not installed for ${start}. Install the project's packages, or add typescript.`,
  );
}

const loaded = new Map<string, TypeScript>();

function runLibrary(filename: string): TypeScript {
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: createRequire(filename),
    __filename: filename,
    __dirname: dirname(filename),
  };
  const run = compileFunction(readFileSync(filename, 'utf8'), Object.keys(scope), { filename });
  run(...Object.values(scope));
  return module.exports as TypeScript;
}

/**
 * Not by `require`: Bun would first transpile the nine megabytes, which takes longer than running
 * them.
 */
export function loadTypeScript(folder: string): TypeScript {
  return memo(loaded, folder, () => runLibrary(join(folder, 'lib/typescript.js')));
}

/**
 * For reading tsconfig files and syntax: the library that is loaded for `start` anyway, or else the
 * plugin's.
 */
export function loadParser(start: string, pluginRoot: string): TypeScript {
  const own = findPackage('typescript', start);
  return loadTypeScript(own && !isNative(own) ? own : installedTypeScript(pluginRoot));
}
