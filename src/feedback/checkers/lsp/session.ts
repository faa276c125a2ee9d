import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ResponseError } from 'vscode-jsonrpc/node';
import { isObject } from '../../../io/json.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Overlay } from '../disk.ts';
import { Connection, type Launch } from './connection.ts';
import { errorsAmong, type FileChange, type ServerDiagnostic, uriOf } from './protocol.ts';
import { Publications } from './publications.ts';

const CHANGE_TYPES = { created: 1, changed: 2, deleted: 3 };
const PULL = 'textDocument/diagnostic';
const POLL_MS = 3;
/** "Content modified" and "server cancelled", which a server says while it is loading. */
const ASK_AGAIN_CODES = [-32801, -32802];
const RETRY_MS = 200;
const MAX_RETRIES = 150;

const CAPABILITIES = {
  window: { workDoneProgress: true },
  workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    diagnostic: { dynamicRegistration: true },
    publishDiagnostics: { versionSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

export interface ServerSetup extends Launch {
  root: string;
  initializationOptions?: object;
  /** What the server gets when it asks for a section of its settings, or for all of them. */
  settingsFor(section?: string): unknown;
  languageIdOf(file: string): string;
}

/** A running language server, and the documents that are open in it. */
export class Session {
  /** Await it before anything else. */
  readonly ready: Promise<void>;
  private readonly connection: Connection;
  private readonly publications: Publications;
  private readonly opened = new Map<string, string>();
  private version = 0;
  private canPull = false;

  constructor(private readonly setup: ServerSetup) {
    this.connection = new Connection(setup);
    this.publications = new Publications(this.connection);
    this.connection.onRequest((method, params) => this.answer(method, params));
    this.ready = this.initialize();
    // Whoever awaits it hears of the failure.
    this.ready.catch(() => {});
  }

  /** Tells of files that changed on disk. */
  announce(changes: FileChange[]): void {
    // Until a document is open, the server has read nothing that could be out of date.
    if (changes.length === 0 || this.version === 0) return;
    this.connection.notify('workspace/didChangeWatchedFiles', {
      changes: changes.map(({ path, kind }) => ({ uri: uriOf(path), type: CHANGE_TYPES[kind] })),
    });
  }

  /** Makes these the open documents, with these texts. */
  show(documents: Overlay): void {
    for (const path of this.opened.keys()) if (!documents.has(path)) this.closeDocument(path);
    for (const [path, text] of documents) this.write(path, text);
  }

  /** For a server that is known to answer when asked. The file need not be open. */
  async pull(file: string, retries = MAX_RETRIES): Promise<Diagnostic[]> {
    try {
      const report = await this.ask<{ items?: ServerDiagnostic[] } | null>(PULL, file);
      return errorsAmong(file, report?.items ?? []);
    } catch (error) {
      const isBusy = error instanceof ResponseError && ASK_AGAIN_CODES.includes(error.code);
      if (!isBusy || retries === 0) throw error;
      await sleep(RETRY_MS);
      return this.pull(file, retries - 1);
    }
  }

  /**
   * Shows the documents, and gets the errors of `files`, which are among them, in whichever way the
   * server offers.
   */
  async errorsIn(files: string[], documents: Overlay): Promise<Diagnostic[]> {
    if (this.canPull) this.show(documents);
    else await this.showAndAwaitPublications(files, documents);

    const found: Diagnostic[] = [];
    for (const file of files) {
      const errors = this.canPull ? await this.pull(file) : this.publications.errorsIn(file);
      found.push(...errors);
    }
    return found;
  }

  ask<T>(method: string, file: string): Promise<T> {
    return this.connection.request<T>(method, { textDocument: { uri: uriOf(file) } });
  }

  close(): void {
    this.connection.close();
  }

  private async initialize(): Promise<void> {
    const { root, initializationOptions, settingsFor } = this.setup;
    const { capabilities } = await this.connection.request<{
      capabilities: { diagnosticProvider?: unknown };
    }>('initialize', {
      processId: process.pid,
      rootUri: uriOf(root),
      workspaceFolders: [{ uri: uriOf(root), name: basename(root) }],
      initializationOptions,
      capabilities: CAPABILITIES,
    });
    this.canPull ||= Boolean(capabilities.diagnosticProvider);
    this.connection.notify('initialized', {});
    // Some servers never ask for their settings, and some wait for this before they do.
    const settings = settingsFor();
    if (settings) this.connection.notify('workspace/didChangeConfiguration', { settings });
  }

  private answer(method: string, params: unknown): unknown {
    const { items, registrations } = isObject(params) ? params : {};
    if (method === 'workspace/configuration' && Array.isArray(items))
      return items.map(({ section }) => this.setup.settingsFor(section) ?? null);
    if (method === 'client/registerCapability' && Array.isArray(registrations))
      this.canPull ||= registrations.some((registration) => registration.method === PULL);
    return undefined;
  }

  /**
   * A server owes no word on a document whose text stays the same, so such a one is closed and
   * opened again.
   */
  private async showAndAwaitPublications(files: string[], documents: Overlay): Promise<void> {
    for (const [path, text] of this.opened) {
      const isAskedAgain = files.includes(path) && text === documents.get(path);
      if (isAskedAgain || !documents.has(path)) this.closeDocument(path);
    }
    for (const [path, text] of documents) if (!files.includes(path)) this.write(path, text);
    await this.publications.drain();

    for (const file of files) {
      this.write(file, documents.get(file) ?? '');
      this.publications.expect(file, this.version);
    }
    // A server may offer to be asked only once it has started.
    while (!this.canPull && !this.publications.areComplete()) {
      this.connection.assertRunning();
      await sleep(POLL_MS);
    }
  }

  private write(path: string, text: string): void {
    const earlier = this.opened.get(path);
    if (earlier === text) return;
    this.opened.set(path, text);
    const textDocument = { uri: uriOf(path), version: ++this.version };
    if (earlier === undefined) {
      const languageId = this.setup.languageIdOf(path);
      this.connection.notify('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId, text },
      });
    } else {
      this.connection.notify('textDocument/didChange', {
        textDocument,
        contentChanges: [{ text }],
      });
    }
  }

  private closeDocument(path: string): void {
    this.opened.delete(path);
    this.connection.notify('textDocument/didClose', { textDocument: { uri: uriOf(path) } });
  }
}
