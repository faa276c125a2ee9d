/** The inside of the process that `hostedEngine` starts. */
import { createRequire } from 'node:module';
import { dirname, join, normalize } from 'node:path';
import {
  createMessageConnection,
  ErrorCodes,
  IPCMessageReader,
  IPCMessageWriter,
  ResponseError,
} from 'vscode-jsonrpc/node';
import { messageOf } from '../../../io/errors.ts';
import { findPackage } from '../../types/scope.ts';
import type { FileChange, ServerDiagnostic } from '../lsp/protocol.ts';
import { loadTypeScript, type TypeScript } from '../typescript/project/typescript.ts';

export interface HostSetup {
  /** The folders of the two packages. */
  tool: string;
  typescript: string;
  tsconfig: string;
}

export interface HostRequest {
  setup: HostSetup;
  changes: (FileChange & { text?: string })[];
  files: string[];
}

/** A tool that reads files through `ts.sys`. */
export interface HostedTool {
  update(changes: FileChange[]): Promise<void>;
  /** One list for each file. */
  diagnose(files: string[]): Promise<ServerDiagnostic[][]>;
}

/**
 * Texts that take the place of the disk's, each with a made-up time that tells it from the one
 * before.
 */
type Texts = Map<string, { text: string; time: Date }>;

function readThrough({ sys }: TypeScript, texts: Texts): void {
  const { readFile, getModifiedTime } = sys;
  const times = new Map<string, Date | undefined>();
  sys.readFile = (path, encoding) => texts.get(normalize(path))?.text ?? readFile(path, encoding);
  // A file that changes is sent here, so the disk need not be asked about a thousand others on
  // every check.
  sys.getModifiedTime = (path) => {
    const time = texts.get(normalize(path))?.time ?? times.get(path) ?? getModifiedTime?.(path);
    times.set(path, time);
    return time;
  };
}

/** The tool must get this very library, whichever it would find by itself. */
function shareWith(tool: string, ts: TypeScript): void {
  const require = createRequire(join(tool, 'package.json'));
  if (!findPackage('typescript', tool)) return;
  const id = require.resolve('typescript');
  require.cache[id] = { id, filename: id, loaded: true, exports: ts } as NodeJS.Module;
}

/** Answers requests until the parent ends. */
export function serve(open: (setup: HostSetup, ts: TypeScript) => Promise<HostedTool>): void {
  const texts: Texts = new Map();
  let edits = 0;
  let tool: HostedTool | undefined;

  function start(setup: HostSetup): Promise<HostedTool> {
    process.chdir(dirname(setup.tsconfig));
    const ts = loadTypeScript(setup.typescript);
    readThrough(ts, texts);
    shareWith(setup.tool, ts);
    return open(setup, ts);
  }

  async function check({ setup, changes, files }: HostRequest): Promise<ServerDiagnostic[][]> {
    for (const { path, text = '' } of changes) texts.set(path, { text, time: new Date(++edits) });
    if (tool) await tool.update(changes);
    tool ??= await start(setup);
    return tool.diagnose(files);
  }

  const rpc = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
  // The library would put words of its own before the message of any other kind of error.
  const asResponse = (error: unknown) =>
    new ResponseError(ErrorCodes.InternalError, messageOf(error));
  rpc.onRequest('check', (request: HostRequest) => check(request).catch(asResponse));
  // The project's configuration may have started things that would keep the process alive.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  rpc.listen();
}
