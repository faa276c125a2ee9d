import { spawn } from 'node:child_process';
import { clip } from '../../../io/text.ts';
import { frame, frameReader } from './frames.ts';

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

/** The server ends when its input closes, so it cannot outlive this process. */
export function startLanguageServer(
  program: string,
  cwd: string,
  settings: object,
): LanguageServer {
  const child = spawn(program, ['--lsp', '--stdio'], { cwd, windowsHide: true });
  const waiting = new Map<Message['id'], (reply: Message) => void>();
  let [lastId, complaints] = [0, ''];
  let ended: Message | undefined;

  const send = (message: Message) => void child.stdin.write(frame(message));

  function receive(message: Message): void {
    const { id, method, params } = message;
    if (!method) waiting.get(id)?.(message);
    else if (id !== undefined) send({ id, result: params?.items?.map(() => settings) ?? null });
  }

  function end(cause: string): void {
    ended ??= { error: { message: `${program} stopped (${cause}). ${complaints}`.trim() } };
    for (const settle of waiting.values()) settle(ended);
  }

  child.stdout.on('data', frameReader(receive));
  child.stderr.on('data', (chunk) => {
    complaints = clip(complaints + chunk, 300);
  });
  child.stdin.on('error', () => {});
  child
    .on('error', (error) => end(error.message))
    .on('close', (code, signal) => end(signal ?? `exit code ${code}`));

  return {
    async request<T>(method: string, params: object) {
      const id = ++lastId;
      send({ id, method, params });
      const { result, error } =
        ended ?? (await new Promise<Message>((settle) => waiting.set(id, settle)));
      waiting.delete(id);
      if (error) throw new Error(error.message);
      return result as T;
    },
    notify: (method, params) => send({ method, params }),
    close: () => void child.kill('SIGKILL'),
  };
}
