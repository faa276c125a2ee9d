import { spawn } from 'node:child_process';
import { clip } from '../../io/text.ts';

interface Message {
  id?: number | string;
  method?: string;
  params?: { items?: unknown[] };
  result?: unknown;
  error?: { message: string };
}

export interface LanguageServer {
  request<T>(method: string, params: object): Promise<T>;
  notify(method: string, params: object): void;
  close(): void;
}

/** Returns a function that takes the stream's chunks, however they are cut. */
export function messageReader(onMessage: (message: Message) => void): (chunk: Buffer) => void {
  let unread = Buffer.alloc(0);
  return (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let gap = unread.indexOf('\r\n\r\n'); gap >= 0; gap = unread.indexOf('\r\n\r\n')) {
      const end = gap + 4 + Number(/content-length: *(\d+)/i.exec(unread.toString('latin1', 0, gap))?.[1]);
      if (unread.length < end) return;
      const body = unread.toString('utf8', gap + 4, end);
      unread = unread.subarray(end);
      onMessage(JSON.parse(body));
    }
  };
}

/** The server ends when its input closes, so it cannot outlive this process. */
export function startLanguageServer(program: string, cwd: string, settings: object): LanguageServer {
  const child = spawn(program, ['--lsp', '--stdio'], { cwd, windowsHide: true });
  const waiting = new Map<Message['id'], (reply: Message) => void>();
  let [lastId, complaints] = [0, ''];
  let ended: Message | undefined;

  function send(message: Message): void {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  function receive(message: Message): void {
    const { id, method, params } = message;
    if (!method) waiting.get(id)?.(message);
    else if (id !== undefined) send({ id, result: params?.items?.map(() => settings) ?? null });
  }

  function end(cause: string): void {
    ended ??= { error: { message: `${program} stopped (${cause}). ${complaints}`.trim() } };
    for (const settle of waiting.values()) settle(ended);
  }

  child.stdout.on('data', messageReader(receive));
  child.stderr.on('data', (chunk) => {
    complaints = clip(complaints + chunk, 300);
  });
  child.stdin.on('error', () => {});
  child.on('error', (error) => end(error.message)).on('close', (code, signal) => end(signal ?? `exit code ${code}`));

  return {
    async request<T>(method: string, params: object) {
      const id = ++lastId;
      send({ id, method, params });
      const { result, error } = ended ?? (await new Promise<Message>((settle) => waiting.set(id, settle)));
      waiting.delete(id);
      if (error) throw new Error(error.message);
      return result as T;
    },
    notify: (method, params) => send({ method, params }),
    close: () => void child.kill('SIGKILL'),
  };
}
