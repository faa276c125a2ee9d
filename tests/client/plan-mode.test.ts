import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { bash, clientBinary, precompile, scriptedModel } from '../support/client.ts';
import { pluginRoot, sandbox } from '../support/sandbox.ts';

const PLAN = '# Limit requests\n\nAdd a bucket.\n';
const FLAGS =
  '-p --input-format stream-json --output-format stream-json --verbose --permission-prompt-tool stdio --permission-mode plan';

/** Runs the client in plan mode, and plays a person who agrees to all that it asks. */
async function withAgreeingPerson(box, url) {
  precompile(box);
  const client = spawn(clientBinary, [...FLAGS.split(' '), '--plugin-dir', pluginRoot], {
    cwd: box.project,
    env: {
      ...box.env,
      ANTHROPIC_BASE_URL: url,
      ANTHROPIC_API_KEY: 'dummy',
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    },
  });
  onTestFinished(() => void client.kill());
  const tell = (message) => client.stdin.write(`${JSON.stringify(message)}\n`);
  tell({ type: 'user', message: { role: 'user', content: 'Plan a limit.' } });
  for await (const line of createInterface({ input: client.stdout })) {
    const { type, request, request_id } = JSON.parse(line);
    if (type === 'result') client.stdin.end();
    if (request?.subtype !== 'can_use_tool') continue;
    const response = { behavior: 'allow', updatedInput: request.input };
    tell({ type: 'control_response', response: { subtype: 'success', request_id, response } });
  }
}

test('the command that is offered after an approved plan keeps that plan', async () => {
  const box = sandbox();
  const told = (pattern) => pattern.exec(JSON.stringify(model.requests.at(-1).messages))?.[1];
  // Getters, as the client makes up the plan's path while it runs.
  const model = await scriptedModel([
    {
      tool: 'Write',
      get input() {
        return { file_path: told(/create your plan at (.+?\.md)/), content: PLAN };
      },
    },
    { tool: 'ExitPlanMode', input: {} },
    {
      tool: 'Bash',
      get input() {
        return bash(`workflow new limit ${told(/`workflow new <name> ([^`]+)`/)}`).input;
      },
    },
  ]);
  onTestFinished(() => void model.close());
  await withAgreeingPerson(box, model.url);
  expect(box.read('plans/limit/plan.md')).toBe(PLAN);
});
