import { dirname, join, parse } from 'node:path';
import type { Env } from '../../../../io/env.ts';
import { Refusal } from '../../../../io/errors.ts';
import { isInside } from '../../../../io/files.ts';
import { findPackage, isScript } from '../../../types/scope.ts';
import { isComponent } from '../../components/frameworks.ts';
import type { Diagnostic } from '../../diagnostic.ts';
import { changeOf } from '../../lsp/protocol.ts';
import { Session } from '../../lsp/session.ts';
import { isJavaScript } from '../detect.ts';
import type { Config } from '../project/configs.ts';
import type { Project } from '../project/project.ts';
import type { Engine } from './engine.ts';
import { inputFinder } from './inputs.ts';

export function executableOf(typescript: string): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = findPackage(name, typescript);
  if (!folder) throw new Refusal(`${name} is missing. Install the project's packages again.`);
  return join(folder, 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
}

function languageIdOf(path: string): string {
  if (!isScript(path)) return 'json';
  const language = isJavaScript(path) ? 'javascript' : 'typescript';
  return path.endsWith('x') ? `${language}react` : language;
}

/** The server finds a file's tsconfig by `entryName`. */
function startServer(executable: string, { path, entryName }: Config, env: Env): Session {
  const settings = {
    customConfigFileName: entryName === 'tsconfig.json' ? '' : entryName,
    // By default it downloads types, and calls unused variables warnings where tsc calls them
    // errors.
    disableAutomaticTypeAcquisition: true,
    tsserver: { automaticTypeAcquisition: { enabled: false } },
    reportStyleChecksAsWarnings: false,
    suggest: { autoImports: false },
  };
  return new Session({
    name: executable,
    command: [executable, '--lsp', '--stdio'],
    cwd: parse(path).root,
    env,
    root: dirname(path),
    initializationOptions: { disablePushDiagnostics: true, userPreferences: settings },
    settingsFor: (section) => (section === undefined ? undefined : settings),
    languageIdOf,
  });
}

/** TypeScript 7, through its language server. */
export function nativeEngine(
  executable: string,
  project: Project,
  first: Config,
  env: Env,
): Engine {
  const { disk } = project;
  const session = startServer(executable, first, env);
  const unseenInputs = inputFinder(executable, project);
  /** What the server believes is on disk. */
  const announced = new Map<string, string | undefined>();
  /**
   * One open file for each tsconfig keeps its program loaded, with the files that lie outside its
   * folder.
   */
  const anchors = new Map<string, string>();

  function announceChanges(config: Config): void {
    const inputs = [...project.program(config).keys(), ...unseenInputs(config)];
    const paths = [...new Set([...announced.keys(), ...inputs])];
    const changeAt = (path: string) => changeOf(path, announced.get(path), disk.saved(path));
    session.announce(paths.flatMap(changeAt));
    for (const path of paths) announced.set(path, disk.saved(path));
  }

  function showDocuments(): void {
    const documents = new Map<string, string>();
    // Settings come first, since opening a script loads its tsconfig.
    for (const path of [...disk.overlay.keys(), ...anchors.values()]) {
      const text = disk.read(path);
      if (text !== undefined && !isComponent(path)) documents.set(path, text);
    }
    session.show(documents);
  }

  return {
    async check(config, files) {
      await session.ready;
      const leadsHere = (file: string) =>
        config.roots.has(file) && isInside(dirname(config.path), file);
      const anchor = [...files, ...config.roots].filter(isScript).find(leadsHere);
      if (anchor) anchors.set(config.path, anchor);
      announceChanges(config);
      showDocuments();
      // The server brings a program up to date only when asked about a file from which it can find
      // the tsconfig.
      if (anchor && !files.every(leadsHere)) await session.pull(anchor);
      const found: Diagnostic[] = [];
      for (const file of files) found.push(...(await session.pull(file)));
      return found;
    },
    close: () => session.close(),
  };
}
