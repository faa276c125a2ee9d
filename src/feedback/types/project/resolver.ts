import { dirname, normalize } from 'node:path';
import type ts from 'typescript';
import { foldersUpFrom, realPath } from '../../../io/files.ts';
import { isInstalled } from '../scope.ts';
import type { Config } from './configs.ts';
import type { Disk } from './disk.ts';
import type { TypeScript } from './typescript.ts';

/** The project's own file that an import leads to; undefined for an installed package or a broken import. */
export type Resolver = (specifier: string, importer: string) => string | undefined;

function sourcesByOutput(ts: TypeScript, references: Config[]): Map<string, string> {
  const sources = new Map<string, string>();
  for (const { parsed } of references) {
    for (const source of parsed.fileNames.filter((name) => !/\.(d\.[mc]?ts|json)$/.test(name))) {
      for (const output of ts.getOutputFileNames(
        parsed,
        source,
        !ts.sys.useCaseSensitiveFileNames,
      )) {
        if (/\.d\.[mc]?ts$/.test(output)) sources.set(normalize(output), normalize(source));
      }
    }
  }
  return sources;
}

/** The project's own files that the `types` option names, which no `include` has to list. */
export function ownTypes(
  ts: TypeScript,
  disk: Disk,
  { path, parsed: { options } }: Config,
): string[] {
  const host = {
    readFile: disk.read,
    fileExists: disk.hasFile,
    directoryExists: disk.hasFolder,
    realpath: realPath,
  };
  return (options.types ?? []).flatMap((name) => {
    const file = ts.resolveTypeReferenceDirective(name, path, options, host)
      .resolvedTypeReferenceDirective?.resolvedFileName;
    return file && !isInstalled(file) ? normalize(file) : [];
  });
}

/** As in an editor, an import of a referenced project's output leads to its source, built or not. */
export function createResolver(
  ts: TypeScript,
  disk: Disk,
  config: Config,
  references: Config[],
): Resolver {
  const sources = sourcesByOutput(ts, references);
  const outputFolders = new Set(
    [...sources.keys()].flatMap((output) => [...foldersUpFrom(dirname(output))]),
  );
  const host: ts.ModuleResolutionHost = {
    readFile: disk.read,
    fileExists: (path) => disk.hasFile(path) || (sources.size > 0 && sources.has(realPath(path))),
    directoryExists: (path) =>
      disk.hasFolder(path) || (sources.size > 0 && outputFolders.has(realPath(path))),
    realpath: realPath,
  };
  const { options } = config.parsed;
  const cache = ts.createModuleResolutionCache(dirname(config.path), (name) => name, options);

  return (specifier, importer) => {
    for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        importer,
        options,
        host,
        cache,
        undefined,
        mode,
      );
      if (!resolvedModule) continue;
      const path = normalize(resolvedModule.resolvedFileName);
      if (!isInstalled(path)) return sources.get(path) ?? path;
      // Read only so that a change to the package is noticed.
      disk.saved(path);
      break;
    }
    return undefined;
  };
}
