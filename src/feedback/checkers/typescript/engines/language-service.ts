import { dirname } from 'node:path';
import type ts from 'typescript';
import { Refusal } from '../../../../io/errors.ts';
import type { Diagnostic } from '../../diagnostic.ts';
import type { Disk } from '../../disk.ts';
import type { Config } from '../project/configs.ts';
import type { TypeScript } from '../project/typescript.ts';
import type { Engine } from './engine.ts';

/** Each holds a whole program, so in a large monorepo the least recently used is dropped. */
const MAX_SERVICES = 8;

/**
 * Teaches a language service other kinds of file: it changes the host, and returns what `start`
 * then makes.
 */
export type Extension = (
  host: ServiceHost,
  config: () => Config,
  start: () => ts.LanguageService,
) => ts.LanguageService;

export type ServiceHost = ts.LanguageServiceHost & {
  setCompilerHost?(host: ts.CompilerHost): void;
};

interface Service {
  errorsIn(config: Config, files: string[]): Diagnostic[];
  dispose(): void;
}

function startService(
  ts: TypeScript,
  disk: Disk,
  registry: ts.DocumentRegistry,
  first: Config,
  extend: Extension,
): Service {
  let config = first;
  let layout = disk.layout;
  let checks = 0;
  const host = {
    // The service then looks for changes once for each check, rather than for each question.
    getProjectVersion: () => String(checks),
    getCompilationSettings: () => config.parsed.options,
    getScriptFileNames: () => config.parsed.fileNames,
    getProjectReferences: () => config.parsed.projectReferences,
    getScriptVersion: (path: string) => disk.read(path) ?? '',
    getScriptSnapshot(path: string) {
      const text = disk.read(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => dirname(config.path),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    readFile: disk.read,
    fileExists: disk.hasFile,
    directoryExists: disk.hasFolder,
    getDirectories: ts.sys.getDirectories,
    readDirectory: ts.sys.readDirectory,
    realpath: ts.sys.realpath,
    // These two are how tsserver reads unbuilt references from source, and has imports resolved
    // again.
    useSourceOfProjectReferenceRedirect: () => true,
    hasInvalidatedResolutions: () => layout !== disk.layout,
  };
  const start = () => ts.createLanguageService(host, registry);
  const service = extend(host, () => config, start);
  return {
    errorsIn(latest, files) {
      config = latest;
      checks++;
      const program = service.getProgram();
      layout = disk.layout;
      if (!program) throw new Refusal(`TypeScript could not load ${config.path}.`);
      const known = files.filter((file) => program.getSourceFile(file));
      return known.flatMap((file) => {
        const syntactic = service.getSyntacticDiagnostics(file);
        return errorsAmong(ts, [...syntactic, ...service.getSemanticDiagnostics(file)], file);
      });
    },
    dispose: () => service.dispose(),
  };
}

export function errorsAmong(
  ts: TypeScript,
  found: readonly ts.Diagnostic[],
  file: string,
): Diagnostic[] {
  return ts
    .sortAndDeduplicateDiagnostics(found)
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ file: source, start = 0, code, messageText }) => {
      const { line = 0, character = 0 } = source?.getLineAndCharacterOfPosition(start) ?? {};
      const message = ts.flattenDiagnosticMessageText(messageText, '\n');
      return { file, line: line + 1, column: character + 1, code, message };
    });
}

const plain: Extension = (_host, _config, start) => start();

/** TypeScript 5 and 6, in this process. */
export function languageServiceEngine(ts: TypeScript, disk: Disk, extend = plain): Engine {
  const registry = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames);
  const services = new Map<string, Service>();
  return {
    async check(config, files) {
      const service = services.get(config.path) ?? startService(ts, disk, registry, config, extend);
      services.delete(config.path);
      services.set(config.path, service);
      for (const [path, unused] of [...services].slice(0, -MAX_SERVICES)) {
        unused.dispose();
        services.delete(path);
      }
      return service.errorsIn(config, files);
    },
    close() {
      for (const service of services.values()) service.dispose();
    },
  };
}
