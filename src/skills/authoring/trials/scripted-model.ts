import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isObject, parseOrUndefined } from '../../../io/json.ts';

/** The Messages API events of a reply that calls the Skill tool, or that only ends the turn. */
function reply(skill: string | undefined) {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const [content_block, delta, stop_reason] = skill
    ? [
        { type: 'tool_use', id: 'toolu_check', name: 'Skill', input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify({ skill }) },
        'tool_use',
      ]
    : [{ type: 'text', text: '' }, { type: 'text_delta', text: 'Done.' }, 'end_turn'];
  return [
    {
      type: 'message_start',
      message: {
        id: `msg_${Date.now()}`,
        role: 'assistant',
        model: 'scripted',
        content: [],
        usage,
      },
    },
    { type: 'content_block_start', index: 0, content_block },
    { type: 'content_block_delta', index: 0, delta },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason }, usage },
    { type: 'message_stop' },
  ];
}

/**
 * Stands in for the model on a loopback port while `action` runs. Returns the conversations that it
 * was sent.
 */
export async function recordRequests(
  skill: string | undefined,
  action: (url: string) => Promise<void>,
): Promise<string[]> {
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const body = parseOrUndefined(Buffer.concat(await request.toArray()).toString());
    if (!isObject(body) || request.url?.split('?')[0] !== '/v1/messages')
      return response.writeHead(404).end('{}');
    const isConversation = Array.isArray(body.tools) && body.tools.length > 0;
    const isFirst = isConversation && requests.push(JSON.stringify(body)) === 1;
    const events = reply(isFirst ? skill : undefined);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    return response.end(
      events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''),
    );
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    await action(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    return requests;
  } finally {
    server.close();
  }
}
