import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { foldersUpFrom, isFile, readText } from '../../../io/files.ts';
import { findPackage, isScript } from '../../types/scope.ts';
import { frameworkOf, isComponent, toolFor } from '../components/frameworks.ts';

export interface TypeScriptAssignment {
  checker: 'typescript';
  missing?: string;
}

export const isTypeScript = (path: string): boolean => /\.(tsx?|[mc]ts)$/.test(path);

export const isJavaScript = (path: string): boolean => isScript(path) && !isTypeScript(path);

export const isConfigName = (name: string): boolean => /^[tj]sconfig([.-].+)?\.json$/.test(name);

export const isTypeScriptInput = (path: string): boolean =>
  isScript(path) || isComponent(path) || isConfigName(basename(path));

export function configNamesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(isConfigName).sort();
  } catch {
    return [];
  }
}

const configsAbove = (file: string): string[] =>
  [...foldersUpFrom(dirname(file))].flatMap((folder) =>
    configNamesIn(folder).map((name) => join(folder, name)),
  );

/** The files that a tsconfig extends or references, found without a parser. */
function linkedConfigs(config: string, text: string): string[] {
  const links = text.match(/"(extends|path)"\s*:\s*(\[[^\]]*\]|"[^"]*")/g) ?? [];
  const names = links.flatMap((link) => [...link.matchAll(/"([^"]*)"/g)].slice(1));
  const folders = [...foldersUpFrom(dirname(config))];
  return names.flatMap(([, name = '']) => {
    const installed = folders.map((folder) => join(folder, 'node_modules', name));
    const places = [resolve(dirname(config), name), ...installed];
    const files = places.flatMap((path) => [path, `${path}.json`, join(path, 'tsconfig.json')]);
    return files.find(isFile) ?? [];
  });
}

function anyConfigSays(configs: string[], option: RegExp): boolean {
  const toRead = new Set(configs);
  for (const config of toRead) {
    const text = readText(config) ?? '';
    if (option.test(text)) return true;
    for (const linked of linkedConfigs(config, text)) toRead.add(linked);
  }
  return false;
}

const ALLOWS_JS = /^(?!\s*\/\/).*"(allowJs|checkJs)"\s*:\s*true/m;
const CHECKS_JS = /^(?!\s*\/\/).*"checkJs"\s*:\s*true/m;

function takesJavaScript(configs: string[]): boolean {
  const hasJsconfig = configs.some((config) => basename(config) === 'jsconfig.json');
  return hasJsconfig || anyConfigSays(configs, ALLOWS_JS);
}

/**
 * Many a jsconfig.json is only there for an editor's aliases, and its project needs no compiler.
 */
function wantsCompiler(file: string, configs: string[]): boolean {
  if (!isJavaScript(file)) return isTypeScript(file);
  return anyConfigSays(configs, CHECKS_JS) || /\/\/\s*@ts-check/.test(readText(file) ?? '');
}

/** Whether a tsconfig above the file does include it is for the checker to say. */
export function typeScriptFor(file: string): TypeScriptAssignment | undefined {
  if (!isTypeScriptInput(file)) return undefined;
  const framework = frameworkOf(file);
  if (framework && !toolFor(framework, file)) return undefined;
  const configs = configsAbove(file);
  if (configs.length === 0) return undefined;
  if (isJavaScript(file) && !takesJavaScript(configs)) return undefined;

  if (findPackage('typescript', dirname(file))) return { checker: 'typescript' };
  if (!wantsCompiler(file, configs)) return undefined;
  return {
    checker: 'typescript',
    missing: 'TypeScript is not installed in the project, so no edit is checked until it is.',
  };
}
