import { dirname, join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Refusal } from '../../../io/errors.ts';
import { isInside } from '../../../io/files.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Config } from '../project/configs.ts';
import type { Project } from '../project/project.ts';
import { findPackage } from '../scope.ts';
import type { Engine } from './engine.ts';
import { inputFinder } from './inputs.ts';
import { startLanguageServer } from './lsp.ts';

const [CREATED, CHANGED, DELETED] = [1, 2, 3];
const ERROR = 1;

interface Item {
  range: { start: { line: number; character: number } };
  severity: number;
  code: number;
  message: string;
}

const uriOf = (path: string): string => pathToFileURL(path).href;

function executableOf(typescript: string): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = findPackage(name, typescript);
  if (!folder) throw new Refusal(`${name} is missing. Install the project's packages again.`);
  return join(folder, 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
}

/** TypeScript 7, through its language server. The server finds a file's tsconfig by `entryName`. */
export function nativeEngine(typescript: string, project: Project, first: Config): Engine {
  const { disk } = project;
  const settings = {
    customConfigFileName: first.entryName === 'tsconfig.json' ? '' : first.entryName,
    // By default it downloads types, and calls unused variables warnings where tsc calls them errors.
    disableAutomaticTypeAcquisition: true,
    tsserver: { automaticTypeAcquisition: { enabled: false } },
    reportStyleChecksAsWarnings: false,
    suggest: { autoImports: false },
  };
  const executable = executableOf(typescript);
  const server = startLanguageServer(executable, parse(first.path).root, settings);
  const ready = server
    .request('initialize', {
      processId: process.pid,
      rootUri: uriOf(dirname(first.path)),
      initializationOptions: { disablePushDiagnostics: true, userPreferences: settings },
      capabilities: {
        workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
      },
    })
    .then(() => server.notify('initialized', {}));
  /** What the server believes is on disk, and what it has been given instead. */
  const saved = new Map<string, string | undefined>();
  const opened = new Map<string, string>();
  /** One open file for each tsconfig keeps its program loaded, with the files that lie outside its folder. */
  const anchors = new Map<string, string>();
  let version = 0;
  const unseenInputs = inputFinder(executable, project);

  function announceChanges(config: Config): void {
    const paths = new Set([
      ...saved.keys(),
      ...project.program(config).keys(),
      ...unseenInputs(config),
    ]);
    const changes = [...paths].flatMap((path) => {
      const [earlier, text] = [saved.get(path), disk.saved(path)];
      saved.set(path, text);
      if (earlier === text) return [];
      if (text === undefined) return { uri: uriOf(path), type: DELETED };
      return { uri: uriOf(path), type: earlier === undefined ? CREATED : CHANGED };
    });
    if (changes.length > 0 && version > 0)
      server.notify('workspace/didChangeWatchedFiles', { changes });
  }

  function showDocuments(): void {
    const wanted = new Set([...anchors.values(), ...disk.overlay.keys()]);
    for (const path of new Set([...opened.keys(), ...wanted])) {
      const [earlier, text] = [opened.get(path), wanted.has(path) ? disk.read(path) : undefined];
      if (earlier === text) continue;
      const textDocument = { uri: uriOf(path), version: ++version };
      if (text === undefined) {
        server.notify('textDocument/didClose', { textDocument });
        opened.delete(path);
        continue;
      }
      const languageId = `${/\.[mc]?jsx?$/.test(path) ? 'java' : 'type'}script${path.endsWith('x') ? 'react' : ''}`;
      if (earlier === undefined)
        server.notify('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId, text },
        });
      else server.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      opened.set(path, text);
    }
  }

  async function errorsIn(file: string): Promise<Diagnostic[]> {
    const { items } = await server.request<{ items: Item[] }>('textDocument/diagnostic', {
      textDocument: { uri: uriOf(file) },
    });
    return items
      .filter(({ severity }) => severity === ERROR)
      .map(({ range: { start }, code, message }) => ({
        file,
        line: start.line + 1,
        column: start.character + 1,
        code,
        message,
      }))
      .sort((a, b) => a.line - b.line || a.column - b.column);
  }

  return {
    async check(config, files) {
      await ready;
      const leadsHere = (file: string) =>
        config.roots.has(file) && isInside(dirname(config.path), file);
      const anchor = [...files, ...config.roots].find(leadsHere);
      if (anchor) anchors.set(config.path, anchor);
      announceChanges(config);
      showDocuments();
      // The server brings a program up to date only when asked about a file from which it can find the tsconfig.
      if (anchor && !files.every(leadsHere)) await errorsIn(anchor);
      const found: Diagnostic[][] = [];
      for (const file of files) found.push(await errorsIn(file));
      return found.flat();
    },
    close: server.close,
  };
}
