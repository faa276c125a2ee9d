import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFrontMatter } from '../../../src/client/front-matter.ts';
import { encode } from '../../../src/io/encoding.ts';
import { commandHook, SKILL, skill, workshop } from './helpers.ts';

/** Each line as it should be, and with a simple fault. */
const LINES = [
  ['---', '\n---'],
  ['name: deploy', 'name: Deploy'],
  ['description: "Café: use when shipping"', 'description: Café: use when shipping'],
  ['# a comment'],
  ['argument-hint: "[a] [b]"', 'argument-hint: [a] [b]'],
  ['allowed-tools: Read, Bash(read *), WebFetch', 'allowed_tools: read, bash(read *), web-fetch'],
  ['---'],
  [
    'Keep  these spaces, and read [this](notes/a.md#top).  ',
    'Keep  these spaces, and read [this](Notes\\a.md#top).  ',
  ],
];

const savedAs = fc.record({
  end: fc.constantFrom('\n', '\r\n'),
  form: fc.constantFrom(
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['windows-1252', false],
  ),
});

test('any mix of simple faults becomes the clean file, in its own encoding and line ends', async () => {
  const box = workshop({ '.claude/skills/deploy/notes/a.md': 'x' });
  const faults = fc.array(fc.boolean(), { minLength: LINES.length, maxLength: LINES.length });
  const property = fc.asyncProperty(
    faults,
    savedAs,
    async (faulty, { end, form: [encoding, bom] }) => {
      const save = (lines) =>
        encode({ text: lines.join('\n').replaceAll('\n', end), encoding, bom });
      box.write({
        [SKILL]: save(LINES.map(([good, bad = good], index) => (faulty[index] ? bad : good))),
      });
      await box.lint(SKILL, { fix: true });
      expect(readFileSync(box.path(SKILL))).toEqual(save(LINES.map(([good]) => good)));
      expect((await box.lint(SKILL, { fix: true })).fixed).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test('a long reference gains a contents list and nothing else', async () => {
  const rest = `## One\r\n\`\`\`\r\n## Code\r\n\`\`\`\r\n${'x\r\n'.repeat(100)}## Two\r\n`;
  const box = workshop({
    [SKILL]: skill('', '[a](a.md)'),
    '.claude/skills/deploy/a.md': `# A\r\n${rest}`,
  });
  expect((await box.cli(['skill', 'lint', 'deploy', '--fix', '--json'])).json).toMatchObject({
    issues: [],
    fixed: [{ line: 1 }],
  });
  expect(box.read('.claude/skills/deploy/a.md')).toBe(
    `# A\r\n## Contents\r\n\r\n- One\r\n- Two\r\n\r\n${rest}`,
  );
});

const soup = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''));

test('whatever the front matter, fixing ends, and keeps the body', async () => {
  const box = workshop();
  const key = fc.constantFrom(
    'name',
    'Name',
    'description',
    'allowed-tools',
    'allowedTools',
    'argument-hint',
    'hooks',
    'triggers',
  );
  const value = soup(
    'Deploy',
    'read',
    ': ',
    ' ',
    '"',
    "'",
    '[',
    ']',
    '(',
    ')',
    ' #x',
    '>',
    '\n  ',
    '- ',
    '{',
    '}',
    '*',
    '\\',
    ',',
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(key, value), { maxLength: 4 }),
    async (entries) => {
      box.write({
        [SKILL]: `---\n${entries.map((entry) => `${entry.join(': ')}\n`).join('')}---\nBody\n`,
      });
      const wasRead = !readFrontMatter(box.read(SKILL)).error;
      const { issues } = await box.lint(SKILL, { fix: true });
      expect(issues.filter(({ auto_fixable }) => auto_fixable)).toEqual([]);
      const after = readFrontMatter(box.read(SKILL));
      expect(after.body).toBe('Body\n');
      if (wasRead) expect(after.error).toBeUndefined();
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 600 });
});

test('whatever a hooks file holds, fixing ends, and leaves JSON', async () => {
  const box = workshop();
  const command = soup(
    '${CLAUDE_PLUGIN_ROOT}',
    '$CLAUDE_PLUGIN_ROOT',
    '/a.sh',
    ' ',
    '"',
    "'",
    '&&',
    '$(',
    ')',
    'sh ',
    '\\',
    '`',
    '*',
  );
  const matcher = soup('bash', 'Edit', 'web fetch', '|', ',', ' ', '(', '.*', '-');
  const hooks = fc.oneof(
    fc
      .tuple(command, matcher)
      .map(([text, matcher]) => commandHook('PreToolUse', text, { matcher })),
    fc.record({
      hooks: fc.dictionary(fc.constantFrom('Stop', 'stop', 'STOP'), fc.jsonValue({ maxDepth: 3 })),
    }),
  );
  const property = fc.asyncProperty(hooks, async (value) => {
    box.write({ 'hooks/hooks.json': value });
    const { issues } = await box.lint('hooks/hooks.json', { fix: true });
    expect(issues.filter(({ auto_fixable }) => auto_fixable)).toEqual([]);
    expect(Object.keys(JSON.parse(box.read('hooks/hooks.json')).hooks)).toHaveLength(
      Object.keys(value.hooks).length,
    );
  });
  await fc.assert(property, { seed: 7, numRuns: 400 });
});
