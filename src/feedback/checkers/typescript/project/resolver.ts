import { dirname, normalize } from 'node:path';
import type ts from 'typescript';
import { foldersUpFrom, realPath } from '../../../../io/files.ts';
import { isInstalled } from '../../../types/scope.ts';
import { FRAMEWORKS } from '../../components/frameworks.ts';
import type { Disk } from '../../disk.ts';
import type { Config } from './configs.ts';
import type { TypeScript } from './typescript.ts';

/**
 * The project's own file that an import leads to; undefined for an installed package or a broken
 * import.
 */
export type Resolver = (specifier: string, importer: string) => string | undefined;

/** TypeScript looks for `App.vue` under the name `App.d.vue.ts`. */
function componentBehind(path: string): string | undefined {
  const framework = FRAMEWORKS.find(({ extension }) => path.endsWith(`.d${extension}.ts`));
  return framework && path.replace(/\.d(\.\w+)\.ts$/, '$1');
}

function sourcesByOutput(ts: TypeScript, references: Config[]): Map<string, string> {
  const sources = new Map<string, string>();
  const ignoresCase = !ts.sys.useCaseSensitiveFileNames;
  for (const { parsed } of references) {
    const compiled = parsed.fileNames.filter((name) => !/\.(d\.[mc]?ts|json)$/.test(name));
    for (const source of compiled) {
      for (const output of ts.getOutputFileNames(parsed, source, ignoresCase)) {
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

/**
 * As in an editor, an import of a referenced project's output leads to its source, built or not.
 */
export function createResolver(
  ts: TypeScript,
  disk: Disk,
  config: Config,
  references: Config[],
): Resolver {
  const sources = sourcesByOutput(ts, references);
  const foldersAbove = (output: string) => [...foldersUpFrom(dirname(output))];
  const outputFolders = new Set([...sources.keys()].flatMap(foldersAbove));
  const isUnbuilt = (path: string) => sources.size > 0 && sources.has(realPath(path));
  const onDisk = (path: string) => (disk.hasFile(path) ? path : (componentBehind(path) ?? path));
  const host: ts.ModuleResolutionHost = {
    readFile: disk.read,
    fileExists: (path) => disk.hasFile(onDisk(path)) || isUnbuilt(path),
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
      const path = onDisk(normalize(resolvedModule.resolvedFileName));
      if (!isInstalled(path)) return sources.get(path) ?? path;
      // Read only so that a change to the package is noticed.
      disk.saved(path);
      break;
    }
    return undefined;
  };
}
