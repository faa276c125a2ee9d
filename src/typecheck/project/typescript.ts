import { createRequire } from 'node:module';
import { join } from 'node:path';
import type ts from 'typescript';
import { Refusal } from '../../io/errors.ts';
import { isFile } from '../../io/files.ts';
import { findPackage } from '../scope.ts';

export type TypeScript = typeof ts;

/** TypeScript 7 is a native program, with no library to load. */
export const isNative = (folder: string): boolean => !isFile(join(folder, 'lib/typescript.js'));

export function installedTypeScript(start: string): string {
  const folder = findPackage('typescript', start);
  if (folder) return folder;
  throw new Refusal(`TypeScript is not installed for ${start}. Install the project's packages, or add typescript.`);
}

export const loadTypeScript = (folder: string): TypeScript =>
  createRequire(join(folder, 'package.json'))('./lib/typescript.js');

/** For reading tsconfig files and syntax: the library that is loaded for `start` anyway, or else the plugin's. */
export function loadParser(start: string, pluginRoot: string): TypeScript {
  const own = findPackage('typescript', start);
  return loadTypeScript(own && !isNative(own) ? own : installedTypeScript(pluginRoot));
}
