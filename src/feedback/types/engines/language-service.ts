import { dirname } from 'node:path';
import type ts from 'typescript';
import { Refusal } from '../../../io/errors.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Config } from '../project/configs.ts';
import type { Disk } from '../project/disk.ts';
import type { TypeScript } from '../project/typescript.ts';
import type { Engine } from './engine.ts';

/** Each holds a whole program, so in a large monorepo the least recently used is dropped. */
const MAX_SERVICES = 8;

interface Service {
  programFor(config: Config): ts.Program | undefined;
  dispose(): void;
}

function startService(
  ts: TypeScript,
  disk: Disk,
  registry: ts.DocumentRegistry,
  first: Config,
): Service {
  let [config, layout] = [first, disk.layout];
  const host = {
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
    // These two are how tsserver reads unbuilt references from source, and has imports resolved again.
    useSourceOfProjectReferenceRedirect: () => true,
    hasInvalidatedResolutions: () => layout !== disk.layout,
  };
  const service = ts.createLanguageService(host, registry);
  return {
    programFor(latest) {
      config = latest;
      const program = service.getProgram();
      layout = disk.layout;
      return program;
    },
    dispose: () => service.dispose(),
  };
}

function errorsIn(ts: TypeScript, program: ts.Program, file: string): Diagnostic[] {
  const source = program.getSourceFile(file);
  if (!source) return [];
  const { declaration, composite } = program.getCompilerOptions();
  const found = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ];
  if (declaration || composite) found.push(...program.getDeclarationDiagnostics(source));
  return ts
    .sortAndDeduplicateDiagnostics(found)
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ start = 0, code, messageText }) => {
      const { line, character } = source.getLineAndCharacterOfPosition(start);
      const message = ts.flattenDiagnosticMessageText(messageText, '\n');
      return { file, line: line + 1, column: character + 1, code, message };
    });
}

/** TypeScript 5 and 6, in this process. */
export function languageServiceEngine(ts: TypeScript, disk: Disk): Engine {
  const registry = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames);
  const services = new Map<string, Service>();
  return {
    async check(config, files) {
      const service = services.get(config.path) ?? startService(ts, disk, registry, config);
      services.delete(config.path);
      services.set(config.path, service);
      for (const [path, unused] of [...services].slice(0, -MAX_SERVICES)) {
        unused.dispose();
        services.delete(path);
      }
      const program = service.programFor(config);
      if (!program) throw new Refusal(`TypeScript could not load ${config.path}.`);
      return files.flatMap((file) => errorsIn(ts, program, file));
    },
    close() {
      for (const service of services.values()) service.dispose();
    },
  };
}
