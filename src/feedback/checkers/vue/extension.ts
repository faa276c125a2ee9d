import { createRequire } from 'node:module';
import { join } from 'node:path';
import type ts from 'typescript';
import { isComponent } from '../components/frameworks.ts';
import type { Disk } from '../disk.ts';
import type { Extension, ServiceHost } from '../typescript/engines/language-service.ts';
import type { Config } from '../typescript/project/configs.ts';
import type { TypeScript } from '../typescript/project/typescript.ts';

interface Language {
  scripts: { set(file: string, snapshot: ts.IScriptSnapshot): void; delete(file: string): void };
}

interface VueOptions {
  globalTypesPath?: unknown;
}

type Write = ts.System['writeFile'];

/** What is used of `@vue/language-core`, which turns a component into TypeScript. */
interface Core {
  createParsedCommandLine(
    ts: TypeScript,
    host: ts.System,
    path: string,
  ): { vueOptions: VueOptions };
  createVueLanguagePlugin(
    ts: TypeScript,
    options: ts.CompilerOptions,
    vueOptions: VueOptions,
    fileOf: (id: string) => string,
  ): object;
  createLanguage(
    plugins: object[],
    scripts: Map<string, unknown>,
    sync: (file: string) => void,
  ): Language;
  /** Only in versions 3.0 and 3.1, which keep their helper types in node_modules. */
  writeGlobalTypes?(options: VueOptions, write: Write): void;
  createGlobalTypesWriter?(options: VueOptions, write: Write): unknown;
}

/** What is used of `@volar/typescript`, which maps errors back to the component. */
interface Volar {
  resolveFileLanguageId(file: string): string | undefined;
  decorateLanguageServiceHost(ts: TypeScript, language: Language, host: ServiceHost): void;
  createProxyLanguageService(service: ts.LanguageService): {
    proxy: ts.LanguageService;
    initialize(language: Language): void;
  };
}

function pluginFor(core: Core, ts: TypeScript, disk: Disk, config: Config): object {
  const system = { ...ts.sys, readFile: disk.read };
  const path = config.path.replaceAll('\\', '/');
  const { vueOptions } = core.createParsedCommandLine(ts, system, path);
  if (core.createGlobalTypesWriter)
    vueOptions.globalTypesPath = core.createGlobalTypesWriter(vueOptions, ts.sys.writeFile);
  else core.writeGlobalTypes?.(vueOptions, ts.sys.writeFile);
  return core.createVueLanguagePlugin(ts, config.parsed.options, vueOptions, (file) => file);
}

/**
 * Volar only wraps a host's own way of resolving imports, and a plain host leaves that to
 * TypeScript.
 */
function addResolution(ts: TypeScript, disk: Disk, host: ServiceHost): void {
  // This one also sees the output of references that were never built.
  let compilerHost: ts.ModuleResolutionHost = host;
  host.setCompilerHost = (latest) => {
    compilerHost = latest;
  };
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name);
  let layout = disk.layout;

  host.resolveModuleNameLiterals = (literals, importer, reference, options, source) => {
    if (layout !== disk.layout) cache.clear();
    layout = disk.layout;
    const inEffect = reference?.commandLine.options ?? options;
    return literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(source, literal, inEffect);
      const { text } = literal;
      return ts.resolveModuleName(text, importer, options, compilerHost, cache, reference, mode);
    });
  };
}

function addComponents(host: ServiceHost, config: () => Config): void {
  const isRead = (file: string) => !isComponent(file) || file.endsWith('.vue');
  host.getScriptFileNames = () => [...config().roots].filter(isRead);
  const settings = {
    ...config().parsed.options,
    allowNonTsExtensions: true,
    allowArbitraryExtensions: true,
  };
  host.getCompilationSettings = () => settings;
  // `Unknown`, so that a script's ending decides. Volar answers for components.
  host.getScriptKind = () => 0;
}

/** Vue, through the libraries that the project's `vue-tsc` is built on. */
export function vueExtension(tool: string, ts: TypeScript, disk: Disk): Extension {
  const loadFromTool = createRequire(join(tool, 'package.json'));
  const core: Core = loadFromTool('@vue/language-core');
  const volar: Volar = loadFromTool('@volar/typescript');

  return (host, config, start) => {
    const texts = new Map<string, string | undefined>();
    const plugins = [
      pluginFor(core, ts, disk, config()),
      { getLanguageId: volar.resolveFileLanguageId },
    ];
    const language = core.createLanguage(plugins, new Map(), (file) => {
      const text = disk.read(file);
      if (text === texts.get(file)) return;
      texts.set(file, text);
      if (text === undefined) language.scripts.delete(file);
      else language.scripts.set(file, ts.ScriptSnapshot.fromString(text));
    });
    addComponents(host, config);
    addResolution(ts, disk, host);
    volar.decorateLanguageServiceHost(ts, language, host);
    const { proxy, initialize } = volar.createProxyLanguageService(start());
    initialize(language);
    return proxy;
  };
}
