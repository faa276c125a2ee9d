import { type ChildProcess, spawn } from 'node:child_process';
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  type MessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';
import type { Env } from '../../../io/env.ts';
import { Refusal } from '../../../io/errors.ts';
import { oneLine } from '../../../io/text.ts';

const MAX_COMPLAINT = 300;
/**
 * Long enough for the first analysis of a large project.
 * A server that hangs holds up every other checker.
 */
const MAX_ANSWER_SECONDS = 180;

export interface Launch {
  name: string;
  command: string[];
  cwd: string;
  env: Env;
  /** `ipc` suits a process that runs the project's own code, which may print. */
  channel?: 'stdio' | 'ipc';
}

function connect(child: ChildProcess, channel: Launch['channel']): MessageConnection {
  if (channel === 'ipc' || !child.stdout || !child.stdin)
    return createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
  const reader = new StreamMessageReader(child.stdout);
  return createMessageConnection(reader, new StreamMessageWriter(child.stdin));
}

/**
 * A child process that speaks JSON-RPC. It ends when its input closes, so it cannot outlive this
 * one.
 */
export class Connection {
  private readonly name: string;
  private readonly child: ChildProcess;
  private readonly rpc: MessageConnection;
  private complaints = '';
  private end?: Error;

  constructor({ name, command: [program = '', ...args], cwd, env, channel }: Launch) {
    this.name = name;
    this.child = spawn(program, args, {
      cwd,
      env,
      windowsHide: true,
      stdio: channel === 'ipc' ? ['ignore', 'ignore', 'pipe', 'ipc'] : 'pipe',
    });
    this.child.stdin?.on('error', () => {});
    this.child.stderr?.on('data', (chunk) => {
      this.complaints = (this.complaints + chunk).slice(-MAX_COMPLAINT);
    });
    this.child.on('error', (error) => this.fail(error.message));
    this.child.on('close', (code, signal) => this.fail(signal ?? `exit code ${code}`));
    this.rpc = connect(this.child, channel);
    this.rpc.listen();
  }

  async request<T>(method: string, params: object): Promise<T> {
    this.assertRunning();
    const timer = setTimeout(() => {
      this.end ??= new Refusal(`${this.name} gave no answer in ${MAX_ANSWER_SECONDS} seconds.`);
      this.close();
    }, MAX_ANSWER_SECONDS * 1000);
    try {
      return await this.rpc.sendRequest<T>(method, params);
    } catch (error) {
      throw this.end ?? error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** A lost notification shows at the next request, which fails. */
  notify(method: string, params: object): void {
    this.assertRunning();
    this.rpc.sendNotification(method, params).catch(() => {});
  }

  onRequest(answer: (method: string, params: unknown) => unknown): void {
    this.rpc.onRequest((method, params) => answer(method, params) ?? null);
  }

  onNotification<T>(method: string, handle: (params: T) => void): void {
    this.rpc.onNotification(method, handle);
  }

  assertRunning(): void {
    if (this.end) throw this.end;
  }

  close(): void {
    // The program may be a wrapper, whose child only notices the end of its input.
    this.child.stdin?.destroy();
    this.child.kill('SIGKILL');
    this.fail('closed');
  }

  private fail(cause: string): void {
    this.end ??= new Error(oneLine(`${this.name} stopped (${cause}). ${this.complaints}`));
    this.rpc.dispose();
  }
}
