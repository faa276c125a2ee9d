import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFrontMatter } from '../../src/client/front-matter.ts';
import { HOOK_EVENTS } from '../../src/client/hook-events.ts';
import { matcherAccepts } from '../../src/client/wiring.ts';
import { verdictOn } from '../../src/skills/authoring/hooks/verdict.ts';
import { checkRuntime } from '../../src/skills/authoring/trials/runtime.ts';
import { commandHook, markdown, SKILL, skill, workshop } from '../skills/authoring/helpers.ts';
import { bash, converse, runClient } from '../support/client.ts';
import { pluginRoot, start } from '../support/sandbox.ts';

test("the walk-through's commands make a skill that the client loads and the plugin suggests", async () => {
  const box = workshop({}, {});
  box.installClient();
  symlinkSync(join(pluginRoot, 'bin/workflow'), box.path('../bin/workflow'));
  const page = readFileSync(join(pluginRoot, 'docs/first-skill.md'), 'utf8');
  const blocks = [...page.matchAll(/^```sh\n([\s\S]*?)^```\n(?:\n```text\n([\s\S]*?)^```)?/gm)];
  expect(blocks.length).toBeGreaterThan(5);
  for (const [, script, shown = ''] of blocks) {
    const run = await start('/bin/sh', ['-ec', script], {
      cwd: box.project,
      env: { ...box.env, WORKFLOW_DATA: box.data },
    });
    expect(run.code, script + run.stdout + run.stderr).toBe(0);
    for (const line of shown.trim().split('\n'))
      expect(run.stdout).toContain(line.replace(/ ?….*/, ''));
  }

  const steps = [{ tool: 'Skill', input: { skill: 'release-notes' } }];
  const { seen } = await converse(box, 'draft the release notes for 2.4', { steps });
  expect(seen[0]).toContain('- release-notes: Writes release notes');
  expect(seen[0]).toMatch(/- release-notes: fits "/);
  expect(seen[1]).toContain('Breaking changes come first');
});

test.each([
  ['a forked skill', skill('context: fork'), 'pass'],
  ['a skill for the user only', skill('disable-model-invocation: true'), 'pass'],
  ['front matter that the client drops', markdown('description: "open'), 'fail'],
  ['UTF-16', Buffer.from(`\uFEFF${skill()}`, 'utf16le'), 'fail'],
])('the runtime check of %s', async (_, text, status) => {
  const box = workshop({ [SKILL]: text });
  box.installClient();
  expect(await checkRuntime(box.env, box.path('.claude/skills/deploy'))).toMatchObject({ status });
});

test("the runtime check runs neither a skill's inline shell nor its hooks", async () => {
  const box = workshop();
  const touch = `touch '${box.path('ran')}'`;
  const hooks = JSON.stringify(commandHook('Stop', touch).hooks);
  box.write({
    [SKILL]: skill(
      `allowed-tools: Bash\nhooks: ${hooks}`,
      `!\`${touch}\`\n\`\`\`!\n${touch}\n\`\`\`\n`,
    ),
  });
  box.installClient();
  expect((await box.cli(['skill', 'step', 'validate-runtime', 'deploy'])).stdout).toContain(
    'validate-runtime passed',
  );
  expect(box.exists('ran')).toBe(false);
});

test("the linter adds the client's findings to its own, without repeating any", async () => {
  const manifest = { name: 'p', version: '1.0.0', description: 'A plugin', author: 'someone' };
  const box = workshop({
    '.claude-plugin/plugin.json': manifest,
    'hooks/hooks.json': commandHook('OnSave', 'true'),
  });
  box.installClient();
  expect((await box.lint()).issues).toMatchObject([
    {
      file: '.claude-plugin/plugin.json',
      description: expect.stringContaining('validate: author'),
      advice: false,
    },
    { category: 'hooks' },
  ]);
});

test('front matter is read as the client reads it', async () => {
  const hint = '\nargument-hint: [a] [b]';
  const values = [
    ...[
      'Use when: deploying',
      '"a": b',
      '[beta] x',
      'bug #12',
      `bug #12${hint}`,
      '>-\n  a\n  b',
      `>\n  a${hint}`,
    ],
    ...[
      'a --- b',
      'one\ndescription: two',
      '2024-01-01',
      'x\nmetadata:\n\ta: b',
      '"open',
      "'it's'",
      'a: b\n  c: d',
    ],
  ];
  const saved = (value) => markdown(`description: ${value}`);
  const onWindows = (value) => `\uFEFF${saved(value).replaceAll('\n', '\r\n')}`;
  const texts = [
    ...values.map(saved),
    ...[`Use when: deploying${hint}`, '>-\n  a\n  b'].map(onWindows),
  ];
  const box = workshop(
    Object.fromEntries(texts.map((text, index) => [`p/skills/s${index}/SKILL.md`, text])),
  );
  const { seen } = await converse(box, 'hello', { plugin: box.path('p') });
  const listed = texts.map(
    (_, index) => new RegExp(`^- p:s${index}: (.*)`, 'm').exec(seen[0])?.[1],
  );
  expect(texts.map((text) => readFrontMatter(text).data.description)).toEqual(listed);
});

test("the hook events are the client's", async () => {
  const { stdout } = await runClient(
    workshop({ '.claude/settings.json': commandHook('OnSave', 'true') }),
    ['doctor'],
  );
  expect(Object.keys(HOOK_EVENTS).sort()).toEqual(
    /Valid events: (.*)/.exec(stdout)[1].split(', ').sort(),
  );
});

test.each(['', '\uFEFF', '// mine\n'])(
  'a hooks file that starts with %j passes only if it loads',
  async (start) => {
    const box = workshop({
      'p/hooks/hooks.json': start + JSON.stringify(commandHook('SessionStart', 'touch ran')),
    });
    await converse(box, 'hello', { plugin: box.path('p') });
    expect([(await box.lint('p')).status, box.exists('ran')]).toEqual(
      start ? ['fail', false] : ['pass', true],
    );
  },
);

test('matchers match as in the client', async () => {
  const matchers = [
    'Bash',
    'bash',
    'Bas',
    'Bas.',
    'Edit, Bash',
    'Edit | Bash',
    'Edit Bash',
    'Bash(echo *)',
    '(',
    '*',
  ];
  const PreToolUse = matchers.map((matcher, index) => ({
    matcher,
    hooks: [{ type: 'command', command: `touch ran${index}` }],
  }));
  const box = workshop({ '.claude/settings.json': { hooks: { PreToolUse } } });
  await converse(box, 'hello', { plugin: null, steps: [bash('echo hi')] });
  expect(matchers.filter((matcher) => matcherAccepts(matcher, 'Bash'))).toEqual(
    matchers.filter((_, index) => box.exists(`ran${index}`)),
  );
});

const specific = (fields) => JSON.stringify({ hookSpecificOutput: fields });
test.each([
  ['plain output', (_, mark) => ({ stdout: mark })],
  [
    'context',
    (hookEventName, additionalContext) => ({
      stdout: specific({ hookEventName, additionalContext }),
    }),
  ],
  [
    'context with no event name',
    (_, additionalContext) => ({ stdout: specific({ additionalContext }) }),
  ],
  ['a systemMessage', (_, systemMessage) => ({ stdout: JSON.stringify({ systemMessage }) })],
  ['exit code 1', (_, stderr) => ({ stderr, exitCode: 1 })],
  ['exit code 2', (_, stderr) => ({ stderr, exitCode: 2 })],
  ['a block', (_, reason) => ({ stdout: JSON.stringify({ decision: 'block', reason }) })],
])('hook test is right about whether the model sees %s', async (_, answerTo) => {
  const events = ['SessionStart', 'PreToolUse', 'PostToolUse', 'Stop'];
  const answers = events.map((event) => ({
    stdout: '',
    stderr: '',
    exitCode: 0,
    ...answerTo(event, `mark-${event}`),
  }));
  const box = workshop();
  const hooks = events.map((event, index) => {
    const { stdout, stderr, exitCode } = answers[index];
    box.write({ [`${event}.out`]: stdout, [`${event}.err`]: stderr });
    const once = `[ -e ${event}.ran ] && exit 0; touch ${event}.ran`;
    return commandHook(event, `${once}; cat ${event}.out; cat ${event}.err >&2; exit ${exitCode}`)
      .hooks;
  });
  box.write({ '.claude/settings.json': { hooks: Object.assign({}, ...hooks) } });
  const { seen } = await converse(box, 'hello', {
    plugin: null,
    steps: [bash('echo one'), bash('echo two')],
  });
  expect(events.filter((event) => !box.exists(`${event}.ran`))).toEqual([]);
  expect(events.filter((event, index) => verdictOn(event, answers[index]).model.length)).toEqual(
    events.filter((event) => seen.at(-1).includes(`mark-${event}`)),
  );
});

test('a scaffolded hook is live: the protected file is not written', async () => {
  const box = workshop();
  await box.cli(['hook', 'new', 'guard', '--recipe', 'protect-files']);
  const steps = [{ tool: 'Write', input: { file_path: box.path('.env'), content: 'A=1' } }];
  expect((await converse(box, 'hello', { plugin: null, steps })).results[0]).toContain(
    'is protected',
  );
  expect(box.exists('.env')).toBe(false);
});

test("a step's command may call the CLI without a prompt", async () => {
  const box = workshop({ [SKILL]: skill() });
  box.installClient();
  const steps = [bash('workflow skill step review-compliance deploy')];
  const prompt = '/workflow:skill:review-compliance deploy';
  expect((await converse(box, prompt, { allow: [], steps })).results[0]).toContain('passed');
});

test('with the rule that the docs give, the factory runs without a prompt', async () => {
  const box = workshop({});
  box.installClient();
  const steps = [
    bash('workflow skill factory ship'),
    bash('workflow skill step research ship --verdict skip'),
  ];
  const allow = ['Bash(workflow skill *)'];
  const { results } = await converse(box, '/workflow:skill-factory ship', { allow, steps });
  expect(results[0]).toContain('Gather the research');
  expect(results[1]).toContain('Next step: create');
});

test('generate-skill-rules saves examples as its page shows', async () => {
  const box = workshop({ '.claude/skills/kafka-consumers/SKILL.md': skill() });
  box.installClient();
  const page = join(pluginRoot, 'skills/skill-authoring/references/examples.md');
  const [, script] = /^```sh\n([\s\S]*?)\n```/m.exec(readFileSync(page, 'utf8'));
  const steps = [{ tool: 'Read', input: { file_path: page } }, bash(script)];
  const allow = ['Bash'];
  const { results } = await converse(box, '/workflow:generate-skill-rules', { allow, steps });
  expect(results[0]).toContain("Writing a skill's examples");
  expect(results[1]).toContain('Saved examples for 1 skill');
});

test('our skills load where nobody can consent, unlike one with allowed-tools', async () => {
  const box = workshop({ [SKILL]: skill('allowed-tools: Bash(git log *)') });
  const names = ['workflow:skill-factory', 'workflow:read-constitution', 'deploy'];
  const steps = names.map((skill) => ({ tool: 'Skill', input: { skill } }));
  const { seen } = await converse(box, 'hello', { steps, allow: [] });
  expect(seen.at(-1)).toContain('Take a skill from sources to proof');
  expect(seen.at(-1)).toContain('Those rules outrank general habits');
  expect(seen.at(-1)).not.toContain('Run the deploy.');
});
