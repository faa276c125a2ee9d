import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { UsageError } from '../../io/errors.ts';
import { createWork } from '../../work/catalog/lifecycle.ts';
import { createQuickFix } from '../../work/catalog/quick-fix.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { runFor } from '../../work/driver/begin.ts';
import { callerOf, requestIn } from '../../work/driver/conversation.ts';
import { previewStep } from '../../work/driver/preview.ts';
import { statusOf } from '../../work/progress/status.ts';
import { type Call, command, type Outcome } from '../command.ts';

const AFTER_KEEPING =
  "The plan is kept in plan.md beside it. Add each of its tasks with `workflow task add '<text>' --check '<command>' --files '<code>,<test>'`.";

const options = {
  goal: { value: 'text', help: 'What it is for' },
  dir: { value: 'path', help: 'Another folder for its documents' },
  from: { value: 'file', help: 'A plan to keep as its plan.md, such as one from plan mode' },
  check: {
    value: 'command',
    help: 'For a small fix: the goal is its one task, with this check and no documents',
  },
} as const;

function withPlan({
  args: [name = ''],
  options: { goal, dir, from },
  host,
}: Call<typeof options>): Outcome {
  const [folder, plan] = [dir || undefined, from].map((path) =>
    path === undefined ? undefined : resolve(host.cwd, path),
  );
  const work = createWork(workRoot(host), name, { goal, folder, from: plan, now: new Date() });
  const { status } = statusOf(work);
  const created = `Created ${status.path}. It is the active work.`;
  return { json: status, text: plan ? `${created}\n${AFTER_KEEPING}` : created };
}

async function withoutPlan({
  args: [name = ''],
  options: given,
  host,
}: Call<typeof options>): Promise<Outcome> {
  const { goal, check = '', dir, from } = given;
  if (!goal || dir || from)
    throw new UsageError('--check goes with --goal, and with neither --dir nor --from.');
  const { work } = createQuickFix(workRoot(host), { kind: 'fix', name, goal, check });
  const memory = callerOf(host);
  const { config } = await loadConfig(host);
  const { lines } = previewStep(work, runFor(work, requestIn(memory)), config, memory);
  return { json: statusOf(work).status, text: ['Preview:', ...lines].join('\n') };
}

export const commands = [
  command({
    name: 'new',
    args: '<name>',
    summary: 'Create a piece of work in plans/<name>/ and make it active',
    options,
    run: (call) => (call.options.check === undefined ? withPlan(call) : withoutPlan(call)),
  }),
];
