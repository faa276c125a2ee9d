import { basename, dirname, join } from 'node:path';
import { foldersUpFrom } from '../../../../io/files.ts';
import { memo } from '../../../../io/memo.ts';
import { isInstalled, isScript } from '../../../types/scope.ts';
import { isComponent } from '../../components/frameworks.ts';
import { componentOutline } from '../../components/outline.ts';
import { type Changes, Disk } from '../../disk.ts';
import { isConfigName } from '../detect.ts';
import { type Config, Configs } from './configs.ts';
import { type Outline, outlineOf } from './outline.ts';
import { createResolver, ownTypes, type Resolver } from './resolver.ts';
import type { TypeScript } from './typescript.ts';

const SETTINGS_NAME = /^(package|[tj]sconfig)\.json$/;

interface Import {
  importer: string;
  specifier: string;
  target: string;
}

interface Outlined {
  text: string;
  outline: Outline;
}

/**
 * Which tsconfig includes a file, and which files import which.
 * It needs no type checker, so it serves every engine.
 */
export class Project {
  readonly disk = new Disk((name) => isScript(name) || isComponent(name) || name.endsWith('.json'));
  private configs: Configs;
  private readonly outlines = new Map<string, Outlined>();
  /** Of the files that the last refresh found changed, as they were. */
  private replacedOutlines = new Map<string, Outlined | undefined>();
  private readonly dependencies = new Set<string>();
  private readonly resolvers = new Map<Config, Resolver>();
  private readonly programs = new Map<Config, Map<string, Import[]>>();
  private readonly importers = new Map<Config, Map<string, Import[]>>();

  constructor(
    readonly ts: TypeScript,
    private readonly projectDir: string,
  ) {
    this.configs = new Configs(ts, this.disk, projectDir);
  }

  /**
   * Undefined when settings or installed packages changed: then nothing that was learnt can be
   * trusted.
   */
  refresh(): Changes | undefined {
    const changes = this.disk.refresh();
    const isSetting = (path: string) =>
      isInstalled(path) ||
      SETTINGS_NAME.test(basename(path)) ||
      this.configs.settingsFiles.has(path) ||
      this.dependencies.has(path);
    if ([...changes.texts.keys(), ...changes.layout].some(isSetting)) return undefined;
    if (changes.layout.length > 0) {
      this.configs = new Configs(this.ts, this.disk, this.projectDir);
      this.resolvers.clear();
    }
    const changed = [...changes.texts.keys()];
    this.replacedOutlines = new Map(changed.map((path) => [path, this.outlines.get(path)]));
    const importsChanged = (path: string) => {
      const earlier = this.outlines.get(path)?.outline.specifiers;
      return earlier && String([...earlier]) !== String([...this.outline(path).specifiers]);
    };
    if (changes.layout.length > 0 || changed.some(importsChanged)) {
      this.programs.clear();
      this.importers.clear();
    }
    return changes;
  }

  /** Makes `refresh` treat the file, which need not exist, as a setting. */
  dependOn(file: string): void {
    this.dependencies.add(file);
    this.disk.saved(file);
  }

  /** A tsconfig that lists the file wins over one that reaches it through an import. */
  configOf(file: string): Config | undefined {
    const above = this.configs.above(file);
    const lists = (config: Config) => config.roots.has(file);
    const reaches = (config: Config) => this.program(config).has(file);
    const all = () => this.configs.all(file);
    return above.find(lists) ?? all().find(lists) ?? above.find(reaches) ?? all().find(reaches);
  }

  /**
   * The tsconfig files that take options from this one, itself among them.
   * None for any other kind of file.
   */
  configsSetBy(file: string): Config[] {
    if (!isConfigName(basename(file))) return [];
    return this.configsAround(file).filter(({ settingsFiles }) => settingsFiles.has(file));
  }

  /** Of the file as it is saved. */
  outline(file: string): Outline {
    const text = this.disk.saved(file) ?? '';
    const outline = this.outlineOfText(file, text);
    this.outlines.set(file, { text, outline });
    return outline;
  }

  outlineOfText(file: string, text: string): Outline {
    const versions = [this.outlines.get(file), this.replacedOutlines.get(file)];
    const known = versions.find((version) => version?.text === text);
    if (known) return known.outline;
    return (isComponent(file) ? componentOutline : outlineOf)(this.ts, file, text);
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
        const owner = references.find(({ roots }) => roots.has(importer)) ?? config;
        const resolve = this.resolver(owner);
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
    const programs = this.configsAround(file).map((config) => this.program(config));
    return [...new Set(programs.flatMap((program) => [...program.keys()]))];
  }

  private configsAround(file: string): Config[] {
    const found = [...this.configs.above(file), ...this.configs.all(file)];
    return [...new Set([...found, ...this.programs.keys()])];
  }

  private resolver(config: Config): Resolver {
    return memo(this.resolvers, config, () =>
      createResolver(this.ts, this.disk, config, this.configs.withReferences(config).slice(0, -1)),
    );
  }
}
