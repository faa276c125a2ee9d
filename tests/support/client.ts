import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { addCompiledHooks } from './compiled-hooks.ts';
import { pluginRoot, start, testPackages } from './sandbox.ts';

const scope = join(testPackages, '@anthropic-ai');
/** The copy that tests/package.json installs; never another one on the machine. */
export const clientBinary = join(
  scope,
  readdirSync(scope)
    .sort()
    .find((name) => name.startsWith('claude-code-')),
  'claude',
);

function streamReply(response, step, id) {
  const send = (type, data) =>
    response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
  const usage = { input_tokens: 10, output_tokens: 10 };
  const isText = typeof step === 'string';
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send('message_start', {
    message: {
      id: `msg_${id}`,
      type: 'message',
      role: 'assistant',
      model: 'scripted',
      content: [],
      usage,
    },
  });
  send('content_block_start', {
    index: 0,
    content_block: isText
      ? { type: 'text', text: '' }
      : { type: 'tool_use', id: `toolu_${id}`, name: step.tool, input: {} },
  });
  send('content_block_delta', {
    index: 0,
    delta: isText
      ? { type: 'text_delta', text: step }
      : { type: 'input_json_delta', partial_json: JSON.stringify(step.input) },
  });
  send('content_block_stop', { index: 0 });
  send('message_delta', { delta: { stop_reason: isText ? 'end_turn' : 'tool_use' }, usage });
  send('message_stop', {});
  response.end();
}

/** Every string in a request, so that assertions need not care about JSON escapes. */
function textOf(value) {
  if (typeof value === 'string') return value;
  return value && typeof value === 'object' ? Object.values(value).map(textOf).join('\n') : '';
}

let replies = 0;

export async function scriptedModel(steps) {
  const script = [...steps];
  const requests = [];
  const server = createServer(async (request, response) => {
    const chunks = await request.toArray();
    if (!/^\/v1\/messages(\?|$)/.test(request.url)) return response.writeHead(404).end('{}');
    const body = JSON.parse(Buffer.concat(chunks).toString());
    // Requests without tools are the client's side calls.
    if (body.tools?.length) requests.push(body);
    streamReply(
      response,
      (body.tools?.length && script.shift()) || 'Done.',
      `${process.pid}_${replies++}`,
    );
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    requests,
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close(),
  };
}

/** Runs the client in a sandbox, against a model that plays back `steps`: `{tool, input}` calls or plain text. */
export async function runClient(box, args, { steps = [], env = {} } = {}) {
  const model = await scriptedModel(steps);
  try {
    const result = await start(clientBinary, args, {
      cwd: box.project,
      env: {
        ...box.env,
        ANTHROPIC_BASE_URL: model.url,
        ANTHROPIC_API_KEY: 'dummy',
        CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
        ...env,
      },
    });
    return { ...result, requests: model.requests };
  } finally {
    model.close();
  }
}

/** Spares each conversation the compiling, in the data folder that `--plugin-dir` gets. */
export function precompile(box) {
  const data = box.path('~/.claude/plugins/data/workflow-inline');
  if (!box.exists(`${data}/compiled`)) addCompiledHooks(data);
}

/**
 * One prompt with the plugin loaded. `seen` is the text of the conversation in each request to the model,
 * and `results` what each tool call returned to it.
 */
export async function converse(
  box,
  prompt,
  { steps, env, allow = ['Bash', 'Skill', 'Edit', 'Write'], args = [], plugin = pluginRoot } = {},
) {
  const flags = [
    '--permission-mode',
    'default',
    '--output-format',
    'stream-json',
    '--verbose',
    ...args,
  ];
  if (plugin) flags.push('--plugin-dir', plugin);
  if (allow.length) flags.push('--allowedTools', ...allow);
  if (plugin === pluginRoot) precompile(box);
  const run = await runClient(box, ['-p', prompt, ...flags], { steps, env });
  const blocks = (run.requests.at(-1)?.messages ?? []).flatMap(({ content }) => content);
  return {
    ...run,
    seen: run.requests.map(({ messages }) => textOf(messages)),
    results: blocks
      .filter(({ type }) => type === 'tool_result')
      .map(({ content }) => textOf(content)),
  };
}

export const bash = (command) => ({ tool: 'Bash', input: { command } });

/** Stands in for the person, who says yes to every prompt. Each is a line of `prompts`. */
export function asked(box, permissions = {}) {
  const yes = {
    hookSpecificOutput: { hookEventName: 'PermissionRequest', decision: { behavior: 'allow' } },
  };
  const command = `cat >> "$HOME/prompts"; echo >> "$HOME/prompts"; echo '${JSON.stringify(yes)}'`;
  const hooks = { PermissionRequest: [{ hooks: [{ type: 'command', command }] }] };
  box.write({ '~/prompts': '', '~/.claude/settings.json': { hooks, permissions } });
  return () =>
    box
      .read('~/prompts')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line).tool_input.command);
}
