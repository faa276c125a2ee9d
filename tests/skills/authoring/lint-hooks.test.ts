import { chmodSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandHook, summary, workshop } from './helpers.ts';

const RUN = '"${CLAUDE_PLUGIN_ROOT}/run.sh"';

function plugin(hooks) {
  const scripts = {
    'run.sh': '#!/bin/sh\n',
    'plain.sh': '#!/bin/sh\n',
    'crlf.sh': '#!/bin/sh\r\n',
  };
  const box = workshop({
    '.claude-plugin/plugin.json': { name: 'p' },
    'hooks/hooks.json': hooks,
    ...scripts,
  });
  for (const name of ['run.sh', 'crlf.sh']) chmodSync(box.path(name), 0o755);
  return box;
}
const tiers = async (hooks) =>
  summary(await plugin(hooks).lint()).map((issue) => issue.split(' ')[0]);

test.each([
  ['PreToolUse', 'Edit|Write|MultiEdit', []],
  ['PreToolUse', 'Edit, Write', []],
  ['PreToolUse', 'mcp__github__.*', []],
  ['PreToolUse', '^Notebook', []],
  ['PreToolUse', '*', []],
  ['PreToolUse', 'Edit|apply_patch', ['advice']],
  ['PreToolUse', 'bash', ['simple']],
  ['PreToolUse', 'Edit|Wirte', ['medium']],
  ['PreToolUse', 'Edit Write', ['medium']],
  ['PreToolUse', 'Bash(git *)', ['medium']],
  ['PreToolUse', '*.ts', ['medium']],
  ['PreToolUse', '.*\\.ts$', ['medium']],
  ['PreToolUse', 'mcp__github', ['medium']],
  ['SessionStart', 'startup|clear', []],
  ['SessionStart', 'Bash', ['medium']],
  ['SubagentStop', 'my-agent', []],
  ['Stop', 'Bash', ['advice']],
  ['preToolUse', '', ['simple']],
  ['BeforeCommit', '', ['medium']],
  ['constructor', '', ['medium']],
])('%s with the matcher %j', async (event, matcher, expected) => {
  expect(await tiers(commandHook(event, RUN, { matcher }))).toEqual(expected);
});

test.each([
  ['sh "${CLAUDE_PLUGIN_ROOT}"/plain.sh', {}, []],
  ['${CLAUDE_PLUGIN_ROOT}/run.sh', { args: [] }, []],
  ['node -e "require(\'a/b\')" >> "${CLAUDE_PLUGIN_ROOT}/new.log"', {}, []],
  ['test -f "${CLAUDE_PLUGIN_ROOT}/x.sh" && "${CLAUDE_PLUGIN_ROOT}/x.sh"', {}, []],
  ['./gradlew check', { timeout: 600 }, []],
  [RUN, { timeout: 1800 }, ['advice']],
  [RUN, { timeout: 30000 }, ['medium']],
  ['sh ${CLAUDE_PLUGIN_ROOT}/plain.sh', {}, ['simple']],
  ['true && $CLAUDE_PLUGIN_ROOT/run.sh', {}, ['simple']],
  ['"${CLAUDE_PLUGIN_ROOT}/plain.sh"', {}, ['simple']],
  ['"${CLAUDE_PLUGIN_ROOT}/crlf.sh"', {}, ['medium']],
  ['python3 -u "${CLAUDE_PLUGIN_ROOT}/gone.py"', {}, ['medium']],
  ['node', { args: ['${CLAUDE_PLUGIN_ROOT}/gone.js'] }, ['medium']],
  ['bash -e "${CLAUDE_PLUGIN_ROOT}/gone.sh"', {}, ['medium']],
  ['npx tsx "${CLAUDE_PLUGIN_ROOT}/gone.ts"', {}, ['medium']],
  ['uv run --with a/b python "${CLAUDE_PLUGIN_ROOT}/gone.py"', {}, ['medium']],
  ['node --env-file "${CLAUDE_PLUGIN_ROOT}/.env" "${CLAUDE_PLUGIN_ROOT}/plain.sh"', {}, []],
  ['env A=1 "${CLAUDE_PLUGIN_ROOT}/gone.sh"', {}, ['medium']],
  ['exec "${CLAUDE_PLUGIN_ROOT}/plain.sh"', {}, ['simple']],
  ['cd "$CLAUDE_PROJECT_DIR" && "${CLAUDE_PLUGIN_ROOT}/gone.sh"', {}, ['medium']],
  ['cd "${CLAUDE_PLUGIN_ROOT}" && ./run.sh', {}, []],
  ['[ -n "$CI" ] || "${CLAUDE_PLUGIN_ROOT}/gone.sh"', {}, ['medium']],
  ['[[ -x "${CLAUDE_PLUGIN_ROOT}/x.sh" ]] && "${CLAUDE_PLUGIN_ROOT}/x.sh"', {}, []],
  ['echo "$(cat ${CLAUDE_PLUGIN_ROOT}/plain.sh)"', {}, ['simple']],
  ["sh '${CLAUDE_PLUGIN_ROOT}/plain.sh'", {}, ['simple']],
  ["sh -c '${CLAUDE_PLUGIN_ROOT}/run.sh'", {}, []],
  ['/opt/no-such-tool/hook.sh', {}, ['advice']],
  ['./run.sh', {}, ['medium']],
  ['/Users/alice/hook.sh', {}, ['medium', 'advice']],
  [RUN, { type: 'script' }, ['medium']],
])('the command %s %j', async (command, fields, expected) => {
  expect(await tiers(commandHook('Stop', command, {}, fields))).toEqual(expected);
});

test.each([
  ['cut off', '{\n"hooks": {', 'medium json:2'],
  ['with a comment', '// mine\n{"hooks": {}}', 'medium json:1'],
  ['without the outer key', '{"Stop": []}', 'medium hooks:1'],
  [
    'without the inner list',
    '{"hooks": {"Stop": [\n{"type": "command", "command": "x"}]}}',
    'medium hooks:2',
  ],
])('a hooks file %s', async (_, text, issue) =>
  expect(summary(await plugin(text).lint())).toEqual([issue]),
);

test("a project's settings are checked against its own scripts", async () => {
  const box = workshop({
    '.claude/settings.json': commandHook('Stop', '"$CLAUDE_PROJECT_DIR"/.claude/hooks/gone.sh'),
  });
  expect((await box.lint()).issues).toMatchObject([
    { file: '.claude/settings.json', description: expect.stringContaining('missing') },
  ]);
});

test.each([
  'npx @biomejs/biome check',
  'bunx owner/tool',
  'deno run -A https://example.com/hook.ts',
])('%s runs no script of the project', async (command) => {
  expect(
    (await workshop({ '.claude/settings.json': commandHook('Stop', command) }).lint()).issues,
  ).toEqual([]);
});

test('personal settings may name a script of any project, but one at home has to exist', async () => {
  const hooks = commandHook('Stop', 'sh "$CLAUDE_PROJECT_DIR/check.sh"; sh ~/gone.sh');
  const { issues } = await workshop({ '~/.claude/settings.json': hooks }).lint('~/.claude');
  expect(issues).toMatchObject([{ description: 'The script ~/gone.sh is missing.' }]);
});

test('--fix mends the event, matcher, quotes and mode, and leaves the layout alone', async () => {
  const file = (event, matcher, command) =>
    `{"hooks":\r\n\t{"${event}": [{"matcher": "${matcher}",  "hooks": [{"type": "command", "command": "${command} -v"}]}]}}`;
  const box = plugin(file('pretooluse', 'edit|write', '${CLAUDE_PLUGIN_ROOT}/plain.sh'));
  expect(await box.lint('.', { fix: true })).toMatchObject({ status: 'pass', issues: [] });
  expect(box.read('hooks/hooks.json')).toBe(
    file('PreToolUse', 'Edit|Write', '\\"${CLAUDE_PLUGIN_ROOT}/plain.sh\\"'),
  );
  expect(statSync(box.path('plain.sh')).mode & 0o100).toBe(0o100);
});
