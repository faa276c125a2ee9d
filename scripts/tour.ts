// Prints what Claude would be told: by proof in a real package, then by the hooks in the example.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type EventFields, playground, pluginRoot } from './playground.ts';
import { tourProof } from './tour-proof.ts';
import { show, workflowIn } from './tour-steps.ts';

const ground = playground();
const cli = workflowIn(ground);
const inProject = (path: string): string => join(ground.project, path);

function told(fields: EventFields): string | undefined {
  const { hookSpecificOutput: output, reason, systemMessage } = ground.send(fields);
  if (systemMessage) console.error(systemMessage);
  return output?.permissionDecisionReason ?? output?.additionalContext ?? reason;
}

const shell = (command: string) =>
  told({ hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input: { command } });

/** As the client does: a hook before, and, unless that refuses, the change and a hook after. */
function edit(path: string, old_string: string, new_string: string): string | undefined {
  const call = {
    tool_name: 'Edit',
    tool_input: { file_path: inProject(path), old_string, new_string } as object,
  };
  const refusal = told({ hook_event_name: 'PreToolUse', ...call });
  if (refusal) return refusal;
  const originalFile = readFileSync(inProject(path), 'utf8');
  writeFileSync(inProject(path), originalFile.replace(old_string, new_string));
  return told({ hook_event_name: 'PostToolUse', ...call, tool_response: { originalFile } });
}

function prepare(): void {
  cpSync(join(pluginRoot, 'examples/rate-limiter'), ground.project, { recursive: true });
  writeFileSync(inProject('.gitignore'), 'node_modules\n');
  mkdirSync(inProject('node_modules'));
  symlinkSync(
    join(pluginRoot, 'node_modules/typescript'),
    inProject('node_modules/typescript'),
    'junction',
  );
  // The tour waits for a cold compiler. A conversation would get the result with its next event.
  writeFileSync(
    inProject('.claude/super-claude-config.json'),
    '{"workflow": {"hooks": {"typeChecker": {"timeout": 30000}}}}',
  );
  writeFileSync(join(ground.home, '.gitconfig'), '[user]\nname = Dev\nemail = dev@example.com\n');
  ground.startRepository();
  cli('work', 'rate-limit');
  cli(
    'checkpoint',
    'Next: fix the comparison in allow()',
    'Dead ends: a timer per client leaked memory',
  );
}

function tourHooks(): void {
  console.log('\nThe hooks, in a copy of examples/rate-limiter.');
  show(
    'A conversation starts, and the plan is restored',
    told({ hook_event_name: 'SessionStart', source: 'startup' }),
  );
  const prompt = 'Return a 429 error response with a Retry-After header';
  show(
    `You write "${prompt}", and a skill is suggested`,
    told({ hook_event_name: 'UserPromptSubmit', prompt }),
  );
  show('Claude commits on main, and is refused', shell('git add -A && git commit -m "fix: limit"'));
  show('Claude names a branch badly, and is refused', shell('git switch -c feature/Rate_Limit'));
  ground.git('switch', '-qc', 'feat/rate-limit');

  show(
    'Claude ticks a task by hand, and is refused',
    edit('plans/rate-limit/tasks.md', '[ ] [P1.1]', '[x] [P1.1]'),
  );
  show(
    'workflow task done P1.1, before the fix',
    cli('task', 'done', 'P1.1').trim().split('\n').at(-1),
  );
  edit('src/limit.js', '<=', '<');
  show('workflow task done P1.1, after the fix', cli('task', 'done', 'P1.1'));
  show('Claude makes a type error, and hears of it', edit('src/server.ts', '(100)', "('100')"));
  edit('src/server.ts', "('100')", '(100)');

  show(
    'workflow commit create',
    cli('commit', 'create', '--message', 'fix: refuse the first request past the limit'),
  );
  show('workflow status', cli('status'));
  show(
    'workflow skill lint .claude/skills/api-errors',
    cli('skill', 'lint', '.claude/skills/api-errors'),
  );
}

const realPackage = playground();
try {
  tourProof(realPackage);
  prepare();
  tourHooks();
} finally {
  realPackage.remove();
  ground.send({ hook_event_name: 'SessionEnd' });
  ground.remove();
}
