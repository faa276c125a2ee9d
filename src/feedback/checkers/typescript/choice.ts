import { dirname, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { Refusal } from '../../../io/errors.ts';
import { foldersUpFrom } from '../../../io/files.ts';
import { memo } from '../../../io/memo.ts';
import { FRAMEWORKS, type Framework, frameworkOf, toolFor } from '../components/frameworks.ts';
import { hostedEngine } from '../components/hosted.ts';
import { bunCommand } from '../programs.ts';
import { canLoadSvelteCheck } from '../svelte/bundle.ts';
import { vueExtension } from '../vue/extension.ts';
import type { Engine } from './engines/engine.ts';
import { languageServiceEngine } from './engines/language-service.ts';
import { executableOf, nativeEngine } from './engines/native.ts';
import { oneShotEngine } from './engines/one-shot.ts';
import type { Config } from './project/configs.ts';
import type { Project } from './project/project.ts';
import { installedTypeScript, isNative, loadTypeScript } from './project/typescript.ts';

const HOSTS = {
  Astro: join(import.meta.dirname, '../astro/main.ts'),
  Svelte: join(import.meta.dirname, '../svelte/main.ts'),
};
/** Read once by the hosted tools, which must start again when one of them changes. */
const FRAMEWORK_SETTINGS = [
  ...['js', 'ts', 'mjs'].flatMap((ending) => [`svelte.config.${ending}`, `vite.config.${ending}`]),
  '.astro/types.d.ts',
];

export interface EngineSetup {
  /** `tsc-files` cannot read components, so their tools are used whatever this says. */
  engine: 'resident' | 'tsc-files';
  pluginRoot: string;
  tempDir: string;
  env: Env;
}

export interface Choice {
  /** Files with the same key share one engine. */
  key: string;
  /** The one whose components the engine reads. */
  framework?: Framework;
  start(): Engine;
}

/**
 * Picks the engine for a file: its tsconfig's own TypeScript, or the tool for the components beside
 * it.
 */
export class EngineChooser {
  private readonly compilers = new Map<string, string>();
  private readonly tools = new Map<string, string | undefined>();
  private readonly usableTools = new Map<string, boolean>();
  private readonly kindsInProgram = new WeakMap<object, Set<Framework | undefined>>();

  constructor(
    private readonly project: Project,
    private readonly setup: EngineSetup,
  ) {}

  /**
   * Undefined for a component whose tool is missing.
   * Refuses a tsconfig that is broken, or has no compiler.
   */
  choose(file: string, config: Config): Choice | undefined {
    const own = frameworkOf(file);
    if (own && !this.toolOf(own, config)) return undefined;
    if (config.fault) throw new Refusal(config.fault);
    const typescript = this.compilerOf(config);
    const framework = own ?? this.frameworkBeside(file, config, typescript);
    const tool = framework && this.toolOf(framework, config);
    if (!framework || !tool) return this.plain(typescript, config);
    if (!this.isUsable(framework, tool)) {
      if (!own) return this.plain(typescript, config);
      throw new Refusal(
        `this version of ${framework.tool} is not supported, so components are not checked. Update the workflow plugin.`,
      );
    }
    // TypeScript 7 has no library for these tools to build on.
    const library = isNative(typescript) ? installedTypeScript(this.setup.pluginRoot) : typescript;
    return { framework, ...this.withComponents(framework, tool, library, config) };
  }

  private plain(typescript: string, config: Config): Choice {
    const { project } = this;
    const { engine, tempDir, env } = this.setup;
    if (engine === 'tsc-files')
      return { key: typescript, start: () => oneShotEngine(typescript, project, tempDir) };
    if (!isNative(typescript)) {
      const start = () => languageServiceEngine(loadTypeScript(typescript), project.disk);
      return { key: typescript, start };
    }
    const executable = executableOf(typescript);
    const start = () => nativeEngine(executable, project, config, env);
    return { key: `${typescript}\n${config.entryName}`, start };
  }

  private withComponents(
    { name, tool: toolName }: Framework,
    tool: string,
    typescript: string,
    config: Config,
  ): Choice {
    const { project } = this;
    if (name === 'Vue') {
      const start = () => {
        const ts = loadTypeScript(typescript);
        return languageServiceEngine(ts, project.disk, vueExtension(tool, ts, project.disk));
      };
      return { key: `${tool}\n${typescript}`, start };
    }
    const { pluginRoot, env } = this.setup;
    const start = () => {
      for (const file of FRAMEWORK_SETTINGS) project.dependOn(join(dirname(config.path), file));
      const command = bunCommand(HOSTS[name], pluginRoot);
      return hostedEngine({ name: toolName, command, env, tool, typescript }, project, config);
    };
    return { key: `${tool}\n${config.path}`, start };
  }

  private frameworkBeside(file: string, config: Config, typescript: string): Framework | undefined {
    const installed = FRAMEWORKS.filter((framework) => this.toolOf(framework, config));
    if (installed.length === 0) return undefined;
    const program = this.project.program(config);
    // Under TypeScript 7 the tool runs on an older library, which is worth it only for what imports
    // a component.
    if (isNative(typescript)) {
      const imported = (program.get(file) ?? []).map(({ target }) => frameworkOf(target));
      return installed.find((framework) => imported.includes(framework));
    }
    const kinds = this.kindsInProgram.get(program) ?? new Set([...program.keys()].map(frameworkOf));
    this.kindsInProgram.set(program, kinds);
    return installed.find((framework) => kinds.has(framework));
  }

  /** svelte-check is driven through its insides, which any release may change. */
  private isUsable({ name }: Framework, tool: string): boolean {
    return name !== 'Svelte' || memo(this.usableTools, tool, () => canLoadSvelteCheck(tool));
  }

  private compilerOf(config: Config): string {
    return memo(this.compilers, config.path, () => {
      const folder = installedTypeScript(dirname(config.path));
      this.project.dependOn(join(folder, 'package.json'));
      return folder;
    });
  }

  private toolOf(framework: Framework, config: Config): string | undefined {
    return memo(this.tools, `${framework.tool}\n${config.path}`, () => {
      // Installing or upgrading it then replaces this whole checker.
      for (const folder of foldersUpFrom(dirname(config.path)))
        this.project.dependOn(join(folder, 'node_modules', framework.tool, 'package.json'));
      return toolFor(framework, config.path);
    });
  }
}
