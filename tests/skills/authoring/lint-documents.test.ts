import { describe, expect, test } from 'vitest';
import { GOOD, markdown, SKILL, skill, summary, workshop } from './helpers.ts';

const described = (text) => markdown(`name: deploy\ndescription: ${text}`);
const body = (text) => skill('', `${text}\n`);
const found = async (files) => summary(await workshop(files).lint());

describe('a good skill has no issue', () => {
  test.each([
    ['plain', skill()],
    ['a BOM and CRLF', `\uFEFF${skill().replaceAll('\n', '\r\n')}`],
    ['folded YAML', described('>\n  Deploys the service.\n  Use when shipping.')],
    ['a fence mark in the description', described('|\n  Use when you see\n  ```sh')],
    [
      'quoted first person',
      described("Deploys. Use when the user says \"I can't ship\" or 'I will deploy'."),
    ],
    ['I/O', described('I/O tuning for servers. Use when disks are slow.')],
    ['another language', described('サービスをデプロイします')],
    ['when_to_use', described('Deploys things\nwhen_to_use: On release days')],
    ['1,024 characters', described(`Use when ${'x'.repeat(1015)}`)],
    ['catalogue keys', skill('license: MIT\nversion: 1.0.0\nmetadata:\n  team: ops')],
    [
      'tools with rules',
      skill('disallowed-tools: Read Grep, Bash(git log --format=%h, %s), mcp__db__query'),
    ],
    ['a tool list', skill('disallowed-tools:\n  - Read\n  - Bash(echo $(date))')],
    ['tools for the user only', skill('allowed-tools: Read\ndisable-model-invocation: true')],
    ['499 lines', skill('', 'step\n'.repeat(499))],
    [
      'links that are not files',
      body('[a](https://x.dev/a.md) [b](#top) [c](url) [d]({dir}/a.md) [e](/docs/a) a[0](b.c)'),
    ],
    [
      'links in code',
      body('`[a](no.md)`\n````md\n```\n[a](no.md)\n```\n````\n<!--\n[a](no.md)\n-->'),
    ],
    ['a fence in a sample', body('```markdown\n```sh\nls\n```\n[a](no.md)\n```')],
    ['a link in indented code', body('Write:\n\n    # Index\n\n    [a](docs/no.md)')],
    ['a label before a word', body('[Note]: Optional.')],
    [
      'web routes',
      body('GET /Users/search/ and /Users/2819/groups, then open /home/dashboard/stats'),
    ],
    ['a short description in German', described('Erstellt Berichte aus Daten')],
    [
      'a question in the first person',
      described('Use when asked how do I deploy, or why I will need a tag.'),
    ],
    [
      'placeholder homes',
      body('/Users/you/app/ /home/user/x https://a.dev/home/bob/x src/home/page/x'),
    ],
    [
      'shell that is not inline',
      body('Costs $1.\n```sh\necho $1\n```\nStop!`$1` and !`awk "{print \\$1}" f`'),
    ],
    [
      'trigger patterns',
      skill("triggers:\n  keywords: [ship]\n  patterns: ['(?i)roll(ing)? back']"),
    ],
  ])('%s', async (_, text) => expect(await found({ [SKILL]: text })).toEqual([]));
});

describe('a fault in a skill is named, with its tier and line', () => {
  test.each([
    ['no front matter', '# Deploy\n', 'medium front-matter:1'],
    ['unclosed front matter', '---\nname: deploy\n', 'medium front-matter:1'],
    ['a blank first line', `\n${skill()}`, 'simple front-matter:1'],
    ['broken YAML', skill('metadata:\n  a: b: c'), 'medium front-matter:5'],
    ['YAML that holds itself', skill('triggers: &all\n  - *all'), 'medium front-matter:1'],
    ['three hyphens', described('Ships --- use when asked'), 'medium front-matter:3'],
    ['a colon', described('Use when: deploying'), 'advice front-matter:3'],
    ['two hints', skill('argument-hint: [a] [b]'), 'advice front-matter:4'],
    ['one hint', skill('argument-hint: [a]'), 'advice front-matter:4'],
    [
      'two hints beside folded text',
      described('>\n  Use when shipping\nargument-hint: [a] [b]'),
      'simple front-matter:5',
    ],
    ['a comment mark', described('Use when fixing bug #12'), 'simple front-matter:3'],
    ['a respelled key', skill('allowed_tools: Read'), 'simple front-matter:4'],
    ['a misspelled key', skill('user-invokable: false'), 'medium front-matter:4'],
    ["someone else's key", skill('homepage: x'), 'advice front-matter:4'],
    ['a wrong switch', skill('disable-model-invocation: maybe'), 'medium front-matter:4'],
    [
      'nobody can invoke it',
      skill('disable-model-invocation: yes\nuser-invocable: false'),
      'medium front-matter:5',
    ],
    ['no name', markdown(GOOD), 'advice name:1'],
    ['a capital', markdown(`name: Deploy\n${GOOD}`), 'simple name:2'],
    ['another name', markdown(`name: ship\n${GOOD}`), 'medium name:2'],
    ['no description', markdown('name: deploy'), 'medium description:1'],
    ['1,025 characters', described(`Use when ${'x'.repeat(1016)}`), 'medium description:3'],
    ['first person', described('I can help you ship. Use when deploying.'), 'medium description:3'],
    ['second person', described('You can use this when deploying.'), 'medium description:3'],
    [
      'first person after a comma',
      described("Use when deploying, and I'll run the checks."),
      'medium description:3',
    ],
    ['first person as the object', described('Use me when deploying.'), 'medium description:3'],
    [
      'first person with an accent',
      described('I can mend a résumé. Use when applying.'),
      'medium description:3',
    ],
    [
      'a persona',
      described('You are a release expert. Use when deploying.'),
      'medium description:3',
    ],
    ['a vague description', described('Helps with documents'), 'medium description:3'],
    [
      'no occasion',
      described('Deploys the service to staging and production clusters.'),
      'advice description:3',
    ],
    ['500 lines', skill('', 'step\n'.repeat(500)), 'complex body:4'],
    ['no body', skill('', ''), 'complex body:4'],
    ['a broken link', body('See [it](references/api.md#top).'), 'medium links:5'],
    ['a broken link around a badge', body('[![ci](https://a.dev/b.svg)](ci.md)'), 'medium links:5'],
    ['a broken image in a link', body('[![ci](ci.svg)](https://a.dev)'), 'medium links:5'],
    ['a broken link in a nested list', body('- One\n\n    - [a](gone.md)'), 'medium links:7'],
    ['a broken link after a variable', body('[a](${CLAUDE_SKILL_DIR}/gone.md)'), 'medium links:5'],
    ['a named file that is missing', body('Read `references/api.md`.'), 'advice links:5'],
    ['tools that need consent', skill('allowed-tools: Read'), 'advice tools:4'],
    ["a tool's case", skill('disallowed-tools: Read, bash(git *)'), 'simple tools:4'],
    ["a tool's spelling", skill('disallowed-tools: Raed'), 'medium tools:4'],
    ['an unknown tool', skill('disallowed-tools: Teleport'), 'advice tools:4'],
    ['an open bracket', skill('disallowed-tools: Bash(git *, Read'), 'medium tools:4'],
    ['a home folder', body('Run /Users/alice/bin/ship.'), 'medium paths:5'],
    ['a home folder itself', body('cd /Users/alice'), 'medium paths:5'],
    ['a home folder or a route', body('Open /home/feed'), 'advice paths:5'],
    ['a home folder with an accent', body('Run /home/jörg/ship'), 'medium paths:5'],
    ['a home folder with a space', body('Run C:\\Users\\Jo Smith\\ship.exe'), 'medium paths:5'],
    ['a home folder under WSL', body('Run /mnt/c/Users/bob/ship'), 'medium paths:5'],
    ['a Windows home folder', body('Run C:\\Users\\bob\\ship.exe'), 'medium paths:5'],
    [
      '$ARGUMENTS in inline shell',
      skill('argument-hint: x', 'Log: !`git log "$ARGUMENTS"`\n'),
      'medium inline-shell:6',
    ],
    ['$1 in inline shell in a fence', body('```\n!`cat $1`\n```'), 'medium inline-shell:6'],
    [
      'a named argument in a shell block',
      skill('arguments: [tag]', '```!\ngit show $tag\n```\n'),
      'medium inline-shell:7',
    ],
    ['$1 on the second line of inline shell', body('!`git log \\\n  $1`'), 'medium inline-shell:6'],
    ['$1 in a shell block on one line', body('Log: ```! git log $1```'), 'medium inline-shell:5'],
    ['no hint', body('Deploy $ARGUMENTS'), 'advice arguments:5'],
    ['a broken pattern', skill("triggers:\n  patterns: ['(ship']"), 'medium triggers:4'],
    ['a hook on an unknown event', skill('hooks:\n  OnSave: []'), 'medium hooks:4'],
    ['UTF-16', Buffer.from(`\uFEFF${skill()}`, 'utf16le'), 'medium encoding:1'],
    ['a legacy code page', Buffer.from(body('café'), 'latin1'), 'advice encoding:1'],
  ])('%s', async (_, text, issue) => expect(await found({ [SKILL]: text })).toEqual([issue]));

  test.each(['claude-helper', 'clear', 'a'.repeat(65), 'my_skill'])('the name %s', async (name) => {
    const files = { [`.claude/skills/${name}/SKILL.md`]: markdown(`name: ${name}\n${GOOD}`) };
    expect(await found(files)).toEqual(['medium name:2']);
  });

  test.each(['.claude/skills/deploy.md', '.claude/skills/ops/deploy/SKILL.md'])(
    '%s, where the client does not look',
    async (file) => {
      const box = workshop({ [file]: skill(), '.claude/skills/NOTES.md': '# Our skills\n' });
      for (const path of ['.', file])
        expect(summary(await box.lint(path))).toEqual(['medium structure:1']);
    },
  );

  test('skill.md in lower case', async () => {
    expect(await found({ '.claude/skills/deploy/skill.md': skill() })).toEqual([
      'medium structure:1',
    ]);
  });
});

describe('references', () => {
  const withReferences = (text, a) => ({
    [SKILL]: body(text),
    '.claude/skills/deploy/references/a.md': a,
    '.claude/skills/deploy/references/b c.md': 'Facts.\n',
  });
  const long = `## One\n${'x\n'.repeat(100)}## Two\n`;

  test.each([
    [
      'one reached only through another',
      '[a](references/a.md)',
      '[b](b%20c.md)',
      ['medium references:1'],
    ],
    [
      'two that link to each other',
      '[a](references/a.md) [b](<references/b c.md>)',
      '[b](b%20c.md)',
      [],
    ],
    [
      'two, one linked with an escape',
      '[a](references/a.md) [b](references/b%20c.md)',
      '[b](b%20c.md)',
      [],
    ],
    ['a broken link in one', '[a](references/a.md)', '\n[b](gone.md)', ['medium links:2']],
    ['a long one', '[a](references/a.md)', long, ['advice references:1']],
    ['a long one with contents', '[a](references/a.md)', `## Table of Contents\n${long}`, []],
    ['the wrong case and slash', '[a](References\\A.md)', 'x', ['simple links:5']],
  ])('%s', async (_, text, a, issues) =>
    expect(await found(withReferences(text, a))).toEqual(issues),
  );

  test.each([
    ['its name ends that of a linked one', 'rest-auth.md', '[b](auth.md)', 'medium'],
    ['a linked one in another folder has its name', 'aws/auth.md', '[b](../auth.md)', 'medium'],
    ['it is named without a link', 'a.md', 'Read `references/auth.md` next.', 'advice'],
  ])('one is nested though %s', async (_, linked, text, tier) => {
    const files = {
      [SKILL]: body(`[a](references/${linked})`),
      [`.claude/skills/deploy/references/${linked}`]: text,
      '.claude/skills/deploy/references/auth.md': 'Facts.\n',
    };
    expect(await found(files)).toEqual([`${tier} references:1`]);
  });
});

describe('commands and agents', () => {
  const agent = (extra, text = undefined) => ({ '.claude/agents/deploy.md': skill(extra, text) });
  test.each([
    ['a bare command', { '.claude/commands/git/sync.md': 'Sync.\n' }, ['advice front-matter:1']],
    ['a terse command', { '.claude/commands/ship.md': markdown('description: Ship') }, []],
    [
      'a link into the project',
      { '.claude/commands/a.md': markdown(GOOD, '[a](docs/a.md)'), 'docs/a.md': '' },
      [],
    ],
    ['a good agent', agent('tools: Read, Grep\nmodel: haiku\nmaxTurns: 5'), []],
    ['an agent with no name', { '.claude/agents/a.md': markdown(GOOD) }, ['simple name:1']],
    ['an agent with allowed-tools', agent('allowed-tools: Read'), ['medium front-matter:4']],
    ['an agent that starts agents', agent('tools: Read, Task'), ['complex subagents:4']],
    ['an agent told to', agent('', 'Spawn three parallel subagents.'), ['advice subagents:5']],
    [
      'an agent told to use the tool',
      agent('', 'Use the Task tool for another pass.'),
      ['advice subagents:5'],
    ],
    [
      'an agent told not to',
      agent('', 'Never spawn subagents.\nYou cannot use the Task tool.\nStart the SSH agent.'),
      [],
    ],
  ])('%s', async (_, files, issues) => expect(await found(files)).toEqual(issues));
});
