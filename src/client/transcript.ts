import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, statOf } from '../io/files.ts';
import { parseOrUndefined } from '../io/json.ts';

/** A tool call of the conversation, or of one of its subagents. Times are in milliseconds. */
export interface ToolCall {
  tool: string;
  input: {
    command?: string;
    file_path?: string;
    notebook_path?: string;
    run_in_background?: boolean;
  };
  startedAt: number;
  /** Missing until the client has written the result. */
  result?: { text: string; isError: boolean; at: number };
}

interface Block {
  type?: string;
  id?: string;
  name?: string;
  input?: ToolCall['input'];
  tool_use_id?: string;
  content?: string | { text?: string }[];
  is_error?: boolean;
}

/** A long conversation's transcript is far larger, and only its latest calls matter. */
const MOST_BYTES = 8 * 2 ** 20;

function endOf(file: string): string {
  const stats = statOf(file);
  if (!stats?.isFile()) return '';
  const bytes = Buffer.allocUnsafe(Math.min(stats.size, MOST_BYTES));
  const descriptor = openSync(file, 'r');
  try {
    return bytes.toString(
      'utf8',
      0,
      readSync(descriptor, bytes, 0, bytes.length, stats.size - bytes.length),
    );
  } finally {
    closeSync(descriptor);
  }
}

const textOf = (content: Block['content']): string =>
  Array.isArray(content) ? content.map(({ text }) => text ?? '').join('\n') : (content ?? '');

/** Oldest first. Undefined where the client keeps no transcript. */
export function toolCallsIn(transcript: string | undefined): ToolCall[] | undefined {
  if (!transcript || !statOf(transcript)) return undefined;
  const folder = join(transcript.replace(/\.jsonl$/, ''), 'subagents');
  const subagents = namesIn(folder).filter((name) => name.endsWith('.jsonl'));
  const files = [transcript, ...subagents.map((name) => join(folder, name))];

  const calls = new Map<string | undefined, ToolCall>();
  for (const line of files.flatMap((file) => endOf(file).split('\n'))) {
    if (!/"tool_(use|result)"/.test(line)) continue;
    const row = parseOrUndefined(line) as
      | { timestamp?: string; message?: { content?: Block[] } }
      | undefined;
    const at = Date.parse(row?.timestamp ?? '');
    for (const block of Array.isArray(row?.message?.content) ? row.message.content : []) {
      if (block.type === 'tool_use')
        calls.set(block.id, { tool: block.name ?? '', input: block.input ?? {}, startedAt: at });
      const call = block.type === 'tool_result' ? calls.get(block.tool_use_id) : undefined;
      if (call) call.result = { text: textOf(block.content), isError: block.is_error === true, at };
    }
  }
  return [...calls.values()].sort((a, b) => a.startedAt - b.startedAt);
}
