import { basename } from 'node:path';
import { Refusal } from '../../../io/errors.ts';
import { memo } from '../../../io/memo.ts';
import type { Checker } from '../checker.ts';
import { isAboutUnreadComponent } from '../components/imports.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Changes, Disk, Overlay } from '../disk.ts';
import type { Residents } from '../residents.ts';
import { type Choice, EngineChooser, type EngineSetup } from './choice.ts';
import { isConfigName } from './detect.ts';
import { mistakesIn } from './mistakes.ts';
import type { Config } from './project/configs.ts';
import { filesAffected } from './project/impact.ts';
import { Project } from './project/project.ts';
import { loadParser } from './project/typescript.ts';

export interface TypeScriptSetup extends EngineSetup {
  projectDir: string;
  residents: Residents;
}

interface Batch {
  config: Config;
  choice: Choice;
  files: string[];
}

const isSettings = (file: string): boolean => isConfigName(basename(file));

/**
 * All that a tsconfig or jsconfig governs: TypeScript, JavaScript, components, and those settings
 * themselves.
 */
export class TypeScriptChecker implements Checker {
  readonly disk: Disk;
  readonly guessesAffected = false;
  private readonly project: Project;
  private readonly chooser: EngineChooser;

  constructor(
    private readonly setup: TypeScriptSetup,
    private readonly firstFile: string,
  ) {
    this.project = new Project(loadParser(firstFile, setup.pluginRoot), setup.projectDir);
    this.disk = this.project.disk;
    this.chooser = new EngineChooser(this.project, setup);
  }

  refresh(): Changes | undefined {
    return this.project.refresh();
  }

  faultOf(file: string): string | undefined {
    if (isSettings(file)) {
      const own = this.project.configsSetBy(file).find(({ path }) => path === file);
      return own?.fault;
    }
    try {
      this.batchesOf([file]);
      return undefined;
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  includes(file: string): boolean {
    return this.configOf(file) !== undefined;
  }

  async errorsIn(files: string[], overlay: Overlay): Promise<Diagnostic[]> {
    const changesSettings = ([file, text]: [string, string]) =>
      isSettings(file) && text !== this.disk.saved(file);
    if (![...overlay].some(changesSettings)) return this.check(files, overlay);

    // Other settings make another project, which is loaded for this one question.
    const other = new TypeScriptChecker(this.setup, this.firstFile);
    try {
      return await other.check(files, withoutEmptySettings(overlay));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // Settings that could not be used tell nothing, and mending them is no cause of the errors
      // that then show.
      return await this.check(files, new Map([...overlay].filter(([file]) => !isSettings(file))));
    } finally {
      other.close();
    }
  }

  async affectedBy(file: string, before: string): Promise<string[]> {
    if (!isSettings(file)) return filesAffected(this.project, file, before);
    if (before === this.disk.saved(file)) return [];
    const programs = this.project.configsSetBy(file).map((config) => this.project.program(config));
    const files = programs.flatMap((program) => [...program.keys()]);
    return files.filter((path) => !path.endsWith('.json'));
  }

  filesAround(file: string): string[] {
    return this.project.filesAround(file);
  }

  close(): void {
    this.setup.residents.release(this);
  }

  private async check(files: string[], overlay: Overlay): Promise<Diagnostic[]> {
    const { disk, project } = this;
    disk.show(overlay);
    try {
      const found = files.filter(isSettings).flatMap((file) => mistakesIn(project, file));
      const batches = this.batchesOf(files.filter((file) => !isSettings(file)));
      for (const { config, choice, files } of batches) {
        const engine = this.setup.residents.use(this, choice.key, choice.start);
        const errors = await engine.check(config, files);
        const isTrue = (error: Diagnostic) =>
          !isAboutUnreadComponent(error, choice.framework, disk);
        found.push(...errors.filter(isTrue));
      }
      return found;
    } finally {
      disk.show(new Map());
    }
  }

  private batchesOf(files: string[]): Batch[] {
    const batches = new Map<string, Batch>();
    for (const file of files) {
      const config = this.configOf(file);
      const choice = config && this.chooser.choose(file, config);
      if (!config || !choice) continue;
      const key = `${config.path}\n${choice.key}`;
      memo(batches, key, () => ({ config, choice, files: [] })).files.push(file);
    }
    return [...batches.values()];
  }

  private configOf(file: string): Config | undefined {
    return this.disk.saved(file) === undefined ? undefined : this.project.configOf(file);
  }
}

/** A file that is new was empty, which not every tool takes for "no options". */
const withoutEmptySettings = (overlay: Overlay): Overlay =>
  new Map([...overlay].map(([file, text]) => [file, isSettings(file) ? text || '{}' : text]));
