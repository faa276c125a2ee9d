import { dirname, join } from 'node:path';
import { foldersUpFrom } from '../../../io/files.ts';
import { memo } from '../../../io/memo.ts';
import { isInstalled } from '../scope.ts';
import { type Config, Configs } from './configs.ts';
import { type Changes, Disk } from './disk.ts';
import { type Outline, outlineOf } from './outline.ts';
import { createResolver, ownTypes, type Resolver } from './resolver.ts';
import type { TypeScript } from './typescript.ts';

interface Import {
  importer: string;
  specifier: string;
  target: string;
}

interface Outlined {
  text: string;
  outline: Outline;
}

/** Which tsconfig includes a file, and which files import which. It needs no type checker, so it serves every engine. */
export class Project {
  readonly disk = new Disk();
  private configs: Configs;
  private readonly outlines = new Map<string, Outlined>();
  /** Of the files that the last refresh found changed, as they were. */
  private replacedOutlines = new Map<string, Outlined | undefined>();
  private readonly resolvers = new Map<Config, Resolver>();
  private readonly programs = new Map<Config, Map<string, Import[]>>();
  private readonly importers = new Map<Config, Map<string, Import[]>>();

  constructor(
    readonly ts: TypeScript,
    private readonly projectDir: string,
  ) {
    this.configs = new Configs(ts, this.disk, projectDir);
  }

  /** Undefined when settings or installed packages changed: then nothing that was learnt can be trusted. */
  refresh(): Changes | undefined {
    const changes = this.disk.refresh();
    const isSetting = (path: string) =>
      isInstalled(path) ||
      /[\\/](package|tsconfig)\.json$/.test(path) ||
      this.configs.settingsFiles.has(path);
    if ([...changes.texts.keys(), ...changes.layout].some(isSetting)) return undefined;
    if (changes.layout.length > 0) {
      this.configs = new Configs(this.ts, this.disk, this.projectDir);
      this.resolvers.clear();
    }
    this.replacedOutlines = new Map(
      [...changes.texts.keys()].map((path) => [path, this.outlines.get(path)]),
    );
    const importsChanged = (path: string) => {
      const earlier = this.outlines.get(path)?.outline.specifiers;
      return earlier && String([...earlier]) !== String([...this.outline(path).specifiers]);
    };
    if (changes.layout.length > 0 || [...changes.texts.keys()].some(importsChanged)) {
      this.programs.clear();
      this.importers.clear();
    }
    return changes;
  }

  /** A tsconfig that lists the file wins over one that reaches it through an import. */
  configOf(file: string): Config | undefined {
    const above = this.configs.above(file);
    const lists = (config: Config) => config.roots.has(file);
    const reaches = (config: Config) => this.program(config).has(file);
    const all = () => this.configs.all(file);
    return above.find(lists) ?? all().find(lists) ?? above.find(reaches) ?? all().find(reaches);
  }

  /** Of the file as it is saved. */
  outline(file: string): Outline {
    const text = this.disk.saved(file) ?? '';
    const outline = this.outlineOfText(file, text);
    this.outlines.set(file, { text, outline });
    return outline;
  }

  outlineOfText(file: string, text: string): Outline {
    const known = [this.outlines.get(file), this.replacedOutlines.get(file)].find(
      (entry) => entry?.text === text,
    );
    return known?.outline ?? outlineOf(this.ts, file, text);
  }

  /** The project's own files that a tsconfig compiles, each with its imports. */
  program(config: Config): Map<string, Import[]> {
    return memo(this.programs, config, () => {
      const references = this.configs.withReferences(config).slice(0, -1);
      // Packages of types count without any import, so installing one has to be noticed.
      for (const folder of foldersUpFrom(dirname(config.path)))
        this.disk.list(join(folder, 'node_modules/@types'));
      const roots = [...config.roots, ...ownTypes(this.ts, this.disk, config)];
      const program = new Map<string, Import[]>(roots.map((file) => [file, []]));
      for (const [importer, imports] of program) {
        const resolve = this.resolver(
          references.find(({ roots }) => roots.has(importer)) ?? config,
        );
        for (const specifier of this.outline(importer).specifiers) {
          const target = resolve(specifier, importer);
          if (target) imports.push({ importer, specifier, target });
          if (target && !program.has(target)) program.set(target, []);
        }
      }
      return program;
    });
  }

  importersOf(file: string): Import[] {
    return this.configsAround(file).flatMap((config) => {
      const byTarget = memo(this.importers, config, () => {
        const links = new Map<string, Import[]>();
        for (const link of [...this.program(config).values()].flat())
          memo(links, link.target, () => []).push(link);
        return links;
      });
      return byTarget.get(file) ?? [];
    });
  }

  filesCompiledWith(file: string): string[] {
    const programs = this.configsAround(file).map((config) => this.program(config));
    return programs.flatMap((program) => (program.has(file) ? [...program.keys()] : []));
  }

  /** Whether or not they are compiled with the file, which need not exist. */
  filesAround(file: string): string[] {
    return [
      ...new Set(this.configsAround(file).flatMap((config) => [...this.program(config).keys()])),
    ];
  }

  private configsAround(file: string): Config[] {
    return [
      ...new Set([...this.configs.above(file), ...this.configs.all(file), ...this.programs.keys()]),
    ];
  }

  private resolver(config: Config): Resolver {
    return memo(this.resolvers, config, () =>
      createResolver(this.ts, this.disk, config, this.configs.withReferences(config).slice(0, -1)),
    );
  }
}
