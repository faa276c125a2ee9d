import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import type ts from 'typescript';
import { namesIn, readText } from '../../../io/files.ts';
import type { ServerDiagnostic } from '../lsp/protocol.ts';

/**
 * The members of svelte-check's own class that are used here.
 * They have been the same since version 3.8.
 */
interface SvelteCheck {
  docManager: { openClientDocument(document: { uri: string; text: string }): object };
  lsAndTSDocResolver: {
    getOrCreateSnapshot?(document: object): Promise<unknown>;
    /** Its name before version 4. */
    getSnapshot(document: object): Promise<unknown>;
    updateExistingTsOrJsFile(path: string): Promise<void>;
    deleteSnapshot(path: string): Promise<void>;
    updateProjectFiles(added: string[]): Promise<void>;
    invalidateModuleCache?(added: string[]): Promise<void>;
  };
  getLSContainer(tsconfig: string): Promise<Container>;
  getDiagnostics(): Promise<{ filePath: string; diagnostics: ServerDiagnostic[] }[]>;
}

export interface Container {
  getService(): ts.LanguageService;
  configErrors: unknown[];
}

type Constructor = new (folder: string, options: { tsconfig: string }) => SvelteCheck;

const MAIN = 'index.js';
/** At the top of its file in some versions, and inside a function in others. */
const CLASS = /^[ \t]*class SvelteCheck \{/m;
const COMMAND_LINE = /^parseOptions\(async /m;

const bundleOf = (tool: string): string => join(tool, 'dist/src');

/** The main file until version 4.8, and then one of several. */
function fileWithClass(tool: string): string | undefined {
  const scripts = namesIn(bundleOf(tool)).filter((name) => name.endsWith('.js'));
  const files = scripts.map((name) => join(bundleOf(tool), name));
  return files.find((file) => CLASS.test(readText(file) ?? ''));
}

export function canLoadSvelteCheck(tool: string): boolean {
  const mainText = readText(join(bundleOf(tool), MAIN)) ?? '';
  return COMMAND_LINE.test(mainText) && fileWithClass(tool) !== undefined;
}

/** Loads a file with another text, as `require` would have loaded it. */
function loadAs(filename: string, text: string): void {
  const module = new Module(filename) as Module & { _compile(text: string, name: string): void };
  module.filename = filename;
  createRequire(filename).cache[filename] = module;
  module._compile(text, filename);
  module.loaded = true;
}

/**
 * The package exports nothing: loading it runs its command line, which can neither be given a text
 * nor asked about one file. So its files are loaded without that last call, and made to hand over
 * the class that does the work.
 */
export function loadSvelteCheck(tool: string): Constructor {
  const main = join(bundleOf(tool), MAIN);
  for (const file of new Set([main, fileWithClass(tool) ?? main])) {
    const text = (readText(file) ?? '')
      .replace(COMMAND_LINE, 'void (async ')
      .replace(CLASS, 'const SvelteCheck = globalThis.SvelteCheck = $&');
    loadAs(file, text);
  }
  return Reflect.get(globalThis, 'SvelteCheck');
}
