import { readdirSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import type ts from 'typescript';
import { foldersUpFrom, isInside } from '../../../../io/files.ts';
import { memo } from '../../../../io/memo.ts';
import { FRAMEWORKS, isComponent } from '../../components/frameworks.ts';
import type { Disk } from '../../disk.ts';
import { configNamesIn, isConfigName } from '../detect.ts';
import type { TypeScript } from './typescript.ts';

const MAX_FOLDERS_SEARCHED = 5000;
const DEFAULT_NAMES = ['tsconfig.json', 'jsconfig.json'];
/**
 * A missing `extends` target, and a file that is not JSON. With these, the options are not the
 * project's.
 */
const isFatal = ({ code }: ts.Diagnostic): boolean => code === 5083 || code === 6053 || code < 2000;

export interface Config {
  path: string;
  /**
   * The name of the tsconfig that leads here: this one's, or that of the solution that references
   * it.
   */
  entryName: string;
  /** Its `fileNames` are those that plain TypeScript reads. */
  parsed: ts.ParsedCommandLine;
  /** Those, and the components that it lists. */
  roots: Set<string>;
  /** This file, and all that it extends. */
  settingsFiles: Set<string>;
  /** Such as an unknown option. The project can be checked in spite of them. */
  mistakes: readonly ts.Diagnostic[];
  /** Why it cannot be used. */
  fault?: string;
}

function foldersWithConfigs(root: string): string[] {
  const [queue, found] = [[root], new Set<string>()];
  for (const folder of queue) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (isConfigName(entry.name)) found.add(folder);
        const isSearched = entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name);
        if (isSearched && queue.length < MAX_FOLDERS_SEARCHED) queue.push(join(folder, entry.name));
      }
    } catch {
      // An unreadable folder holds no project that could be checked.
    }
  }
  return [...found];
}

/** A project's tsconfig files, valid until files are added or removed. */
export class Configs {
  /** Every file that was read for its settings. */
  readonly settingsFiles = new Set<string>();
  private readonly byPath = new Map<string, Config>();
  private readonly byFolder = new Map<string, Config[]>();
  private readonly byRoot = new Map<string, Config[]>();

  constructor(
    private readonly ts: TypeScript,
    private readonly disk: Disk,
    private readonly projectDir: string,
  ) {}

  /** Those that may include a file, the likeliest first. */
  above(file: string): Config[] {
    return [...foldersUpFrom(dirname(file))].flatMap((folder) => this.inFolder(folder));
  }

  /**
   * The project's, and those of a worktree inside it that holds the file: the search skips
   * `.claude/worktrees`.
   */
  all(file: string): Config[] {
    const isWorktree = (folder: string) =>
      isInside(this.projectDir, folder) && this.disk.hasFile(join(folder, '.git'));
    const worktrees = [...foldersUpFrom(dirname(file))].filter(isWorktree);
    const roots = new Set([...worktrees, this.projectDir]);
    return [...roots].flatMap((root) =>
      memo(this.byRoot, root, () =>
        foldersWithConfigs(root).flatMap((folder) => this.inFolder(folder)),
      ),
    );
  }

  /** What it references comes first: their files are checked with their own options. */
  withReferences(config: Config, seen = new Set<Config>()): Config[] {
    if (seen.has(config)) return [];
    seen.add(config);
    const references = (config.parsed.projectReferences ?? [])
      .map((reference) => normalize(this.ts.resolveProjectReferencePath(reference)))
      .filter(this.disk.hasFile)
      .flatMap((path) => this.withReferences(this.read(path, config.entryName), seen));
    return [...references, config];
  }

  private inFolder(folder: string): Config[] {
    return memo(this.byFolder, folder, () => {
      const variants = configNamesIn(folder).filter((name) => !DEFAULT_NAMES.includes(name));
      const defaults = DEFAULT_NAMES.filter((name) => this.disk.hasFile(join(folder, name)));
      return [...defaults, ...variants].flatMap((name) => {
        const config = this.read(join(folder, name), name);
        const { include, files, references } = config.parsed.raw ?? {};
        // A base that is only there to be extended would claim every file below it.
        const isProject = defaults.includes(name) || include || files || references;
        return isProject ? this.withReferences(config) : [];
      });
    });
  }

  private read(path: string, entryName: string): Config {
    const known = this.byPath.get(path);
    if (known) return known;
    const { ts, disk } = this;
    const settingsFiles = new Set<string>();
    const readFile = (name: string) => {
      settingsFiles.add(normalize(name));
      this.settingsFiles.add(normalize(name));
      return disk.read(name);
    };
    const source = ts.readJsonConfigFile(path, readFile);
    const host = { ...ts.sys, readFile, fileExists: disk.hasFile, directoryExists: disk.hasFolder };
    const parsed = ts.parseJsonSourceFileConfigFileContent(
      source,
      host,
      dirname(path),
      undefined,
      path,
      undefined,
      FRAMEWORKS.map(({ extension }) => ({
        extension,
        isMixedContent: true,
        scriptKind: ts.ScriptKind.Deferred,
      })),
    );
    for (const folder of Object.keys(parsed.wildcardDirectories ?? {})) disk.watchTree(folder);
    const mistakes = ts.getConfigFileParsingDiagnostics(parsed);
    const error = mistakes.find(isFatal);
    const cause = error && ts.flattenDiagnosticMessageText(error.messageText, ' ');
    const fault = cause && `${path} cannot be used: ${cause}`;
    const config = {
      path,
      entryName,
      parsed: { ...parsed, fileNames: parsed.fileNames.filter((name) => !isComponent(name)) },
      settingsFiles,
      mistakes,
      roots: new Set(parsed.fileNames.map(normalize)),
      fault,
    };
    this.byPath.set(path, config);
    return config;
  }
}
