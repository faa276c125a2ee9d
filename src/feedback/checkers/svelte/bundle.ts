import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import type ts from 'typescript';
import { readText } from '../../../io/files.ts';
import type { ServerDiagnostic } from '../lsp/protocol.ts';

/** The members of svelte-check's own class that are used here. They have been the same since version 3.8. */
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

const CLASS = /^class SvelteCheck \{/m;
const COMMAND_LINE = /^parseOptions\(async /m;

/** Loads a file with another text, as `require` would have loaded it. */
function loadAs(filename: string, text: string): Constructor {
  const module = new Module(filename) as Module & { _compile(text: string, name: string): void };
  module.filename = filename;
  createRequire(filename).cache[filename] = module;
  module._compile(text, filename);
  module.loaded = true;
  return module.exports;
}

/**
 * The package exports nothing: loading it runs its command line, which can neither be given a text nor asked
 * about one file. So its files are loaded without that last call, and asked for the class that does the work.
 */
export function loadSvelteCheck(tool: string): Constructor {
  const [main, chunk] = [join(tool, 'dist/src/index.js'), join(tool, 'dist/src/ts6.js')];
  const mainText = (readText(main) ?? '').replace(COMMAND_LINE, 'void (async ');
  const reveal = (text: string) => `${text}\n;module.exports = SvelteCheck;`;
  if (CLASS.test(mainText)) return loadAs(main, reveal(mainText));

  // From version 4.8, the class has a file of its own.
  const chunkText = readText(chunk) ?? '';
  if (!CLASS.test(chunkText))
    throw new Error(`This version of svelte-check is not supported: ${tool}`);
  loadAs(main, mainText);
  return loadAs(chunk, reveal(chunkText));
}
