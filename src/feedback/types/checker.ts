import { dirname, join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import type { Engine } from './engines/engine.ts';
import { languageServiceEngine } from './engines/language-service.ts';
import { nativeEngine } from './engines/native.ts';
import { oneShotEngine } from './engines/one-shot.ts';
import type { Request } from './mailbox.ts';
import { type Sighting, sightingsIn } from './pairing.ts';
import type { Config } from './project/configs.ts';
import type { Overlay } from './project/disk.ts';
import type { Project } from './project/project.ts';
import { installedTypeScript, isNative, loadTypeScript } from './project/typescript.ts';

/** Has each file checked under its own tsconfig, by that tsconfig's own TypeScript. */
export class Checker {
  private readonly engines = new Map<string, Engine>();

  constructor(
    readonly project: Project,
    readonly kind: Request['engine'],
    private readonly tempDir: string,
  ) {}

  /** A file that is missing, or that no tsconfig includes, has no errors. */
  async errorsIn(files: string[], overlay: Overlay): Promise<Map<string, Sighting[]>> {
    const { disk } = this.project;
    const found = new Map<string, Sighting[]>(files.map((file) => [file, []]));
    const groups = new Map<Config, string[]>();
    for (const file of files) {
      const config = this.configOf(file);
      if (config) groups.set(config, [...(groups.get(config) ?? []), file]);
    }
    disk.show(overlay);
    try {
      for (const [config, members] of groups) {
        const diagnostics = await this.engineFor(config).check(config, members);
        for (const file of members) {
          const own = diagnostics.filter((diagnostic) => diagnostic.file === file);
          found.set(file, sightingsIn(disk.read(file) ?? '', own));
        }
      }
    } finally {
      disk.show(new Map());
    }
    return found;
  }

  /** Why the file cannot be checked whatever its text: a tsconfig that is broken, or has no compiler. */
  faultOf(file: string): string | undefined {
    try {
      const config = this.configOf(file);
      if (config) this.engineFor(config);
      return undefined;
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  close(): void {
    for (const engine of this.engines.values()) engine.close();
  }

  private configOf(file: string): Config | undefined {
    return this.project.disk.saved(file) === undefined ? undefined : this.project.configOf(file);
  }

  private engineFor(config: Config): Engine {
    if (config.fault) throw new Refusal(config.fault);
    const typescript = installedTypeScript(dirname(config.path));
    // So that a refresh notices an upgrade.
    this.project.disk.saved(join(typescript, 'package.json'));
    const key = isNative(typescript) ? `${typescript}\n${config.entryName}` : typescript;
    const engine = this.engines.get(key) ?? this.startEngine(typescript, config);
    this.engines.set(key, engine);
    return engine;
  }

  private startEngine(typescript: string, config: Config): Engine {
    if (this.kind === 'tsc-files') return oneShotEngine(typescript, this.project, this.tempDir);
    if (isNative(typescript)) return nativeEngine(typescript, this.project, config);
    return languageServiceEngine(loadTypeScript(typescript), this.project.disk);
  }
}
