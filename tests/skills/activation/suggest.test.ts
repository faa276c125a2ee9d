import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadCatalog } from '../../../src/skills/activation/catalog.ts';
import {
  CONFIG,
  installPlugin,
  project,
  RULES,
  skillsIn,
  skillText,
  suggested,
  verdicts,
  withRules,
} from './support.ts';

const on = (keyword, more = {}) => ({ promptTriggers: { keywords: [keyword] }, ...more });
const problems = async (box) =>
  (await loadCatalog(box.host())).problems.map(({ message }) => message);

describe('order and limits', () => {
  const ladder = {
    a: on('x', { priority: 'low' }),
    b: on('x'),
    c: on('x', { priority: 8 }),
    d: on('x', { priority: 'critical' }),
  };

  test('the three highest priorities are suggested', async () => {
    expect(await suggested(withRules(ladder), 'x')).toEqual(['d', 'c', 'b']);
  });

  test('numbers count out of 100 when one is above 10', async () => {
    expect(
      await suggested(
        withRules({ a: on('x', { priority: 10 }), b: on('x', { priority: 60 }) }),
        'x',
      ),
    ).toEqual(['b', 'a']);
  });

  test("a rule file's settings apply until the configuration sets them, even to the default", async () => {
    const box = withRules(ladder, {
      [RULES]: { skills: ladder, global: { maxSkillsPerPrompt: 1 } },
    });
    expect(await suggested(box, 'x')).toEqual(['d']);
    box.configure({ skillActivation: { maxSkillsPerPrompt: 3 } });
    expect(await suggested(box, 'x')).toEqual(['d', 'c', 'b']);
    box.configure({ skillActivation: { maxSkillsPerPrompt: 9, priorityThreshold: 'high' } });
    expect(await suggested(box, 'x')).toEqual(['d', 'c']);
  });

  test('maxConcurrent limits the company that a skill keeps', async () => {
    expect(
      await suggested(withRules({ ...ladder, d: { ...ladder.d, maxConcurrent: 2 } }), 'x'),
    ).toEqual(['d', 'c']);
  });
});

describe('what counts as a prompt', () => {
  const rules = { words: on('deploy'), slash: { triggers: { commands: ['/ship'] } } };
  test.each([
    ['/ship deploy now', ['slash']],
    ['/tools:ship', ['slash']],
    ['/other deploy', []],
    ['/usr/bin/deploy fails', ['words']],
    ['ship it', []],
    ['<task-notification>deploy finished</task-notification>', []],
  ])('%s', async (prompt, expected) =>
    expect(await suggested(withRules(rules), prompt)).toEqual(expected),
  );

  test('a named file fires when its path, and its text if it has any, fit', async () => {
    const fileTriggers = {
      pathPatterns: ['src/**', '!*.md'],
      pathExclusions: ['*.test.ts'],
      contentPatterns: ['prisma\\.'],
    };
    const box = withRules(
      { db: { fileTriggers } },
      { 'src/a.ts': 'prisma.user', 'src/b.ts': 'plain' },
    );
    for (const path of ['src/a.ts', 'src/new.ts'])
      expect(await suggested(box, `edit ${path}`)).toEqual(['db']);
    expect(await suggested(box, 'edit src/b.ts, src/a.test.ts, src/a.md and lib/a.ts')).toEqual([]);
  });
});

describe('where rules come from', () => {
  test.each([
    '.claude/skill-rules.json',
    '.claude/skills/db/skill-rules.json',
    '~/.claude/skill-rules.json',
    '~/.claude/skills/skill-rules.json',
    '~/.claude/skills/any/skill-rules.json',
  ])('%s counts as soon as it is there', async (file) => {
    const box = project(skillsIn('.claude', 'db'));
    expect(await suggested(box, 'sql')).toEqual([]);
    box.write({ [file]: { skills: { db: on('sql') } } });
    expect(await suggested(box, 'sql')).toEqual(['db']);
  });

  test.each(['triggers: [sql]\n', 'triggers: orm, sql\n', 'triggers:\n  patterns: ["s.l"]\n'])(
    'front matter %j',
    async (more) => {
      expect(
        await suggested(project({ '.claude/skills/db/SKILL.md': skillText('X.', more) }), 'sql'),
      ).toEqual(['db']);
    },
  );

  test('each layer overrides the one below, field by field', async () => {
    const box = project({
      ...skillsIn('~/kit', 'db'),
      '~/kit/skills/skill-rules.json': {
        plugin: { name: 'kit', namespace: 'k' },
        skills: { db: on('one', { patterns: ['p\\d'] }) },
      },
      '~/kit/super-claude-config.json': {
        plugin: 'kit',
        skills: { db: { enabled: true, priority: 'high' } },
      },
    });
    installPlugin(box, 'kit');
    expect(await suggested(box, 'one')).toEqual(['kit:db']);
    box.write({ [RULES]: { overrides: { 'k/db': on('two') } } });
    expect([await suggested(box, 'one'), await suggested(box, 'two')]).toEqual([[], ['kit:db']]);
    box.write({ [CONFIG]: { kit: { skills: { db: { triggers: { keywords: ['three'] } } } } } });
    expect([
      await suggested(box, 'two'),
      await suggested(box, 'three'),
      await suggested(box, 'p1'),
    ]).toEqual([[], ['kit:db'], ['kit:db']]);
    box.write({ [RULES]: { disabled: ['k/db'] } });
    expect(await suggested(box, 'three')).toEqual([]);
  });

  test.each(['kit/db', 'kit:db', 'db'])(
    "%s in the project's section finds a plugin's skill",
    async (name) => {
      const box = project({
        ...skillsIn('~/kit', 'db'),
        [CONFIG]: { project: { skills: { [name]: { triggers: { keywords: ['sql'] } } } } },
      });
      installPlugin(box, 'kit');
      expect(await suggested(box, 'sql')).toEqual(['kit:db']);
      installPlugin(box, 'kit', false);
      expect(await suggested(box, 'sql')).toEqual([]);
    },
  );

  test('rules for missing and user-only skills are listed, not used', async () => {
    const box = withRules(
      { gone: on('x'), mine: on('x') },
      { '.claude/skills/mine/SKILL.md': skillText('X.', 'disable-model-invocation: true\n') },
    );
    expect(await suggested(box, 'x')).toEqual(['gone']);
    rmSync(box.path('.claude/skills/gone'), { recursive: true });
    expect(await suggested(box, 'x')).toEqual([]);
    expect((await loadCatalog(box.host())).unusedRules).toEqual([
      { skill: 'gone', file: box.path(RULES), reason: 'is not installed' },
      { skill: 'mine', file: box.path(RULES), reason: 'may not be invoked by the model' },
    ]);
  });
});

describe('ranking beside rules', () => {
  const prompt = 'extract the tables from this scanned PDF invoice with OCR';
  const pdf = {
    '.claude/skills/pdf/SKILL.md': skillText(
      'Extract tables and text from scanned PDF invoices with OCR.',
    ),
  };

  test('a description is enough, and a matching rule comes first', async () => {
    expect(
      await suggested(withRules({ money: on('invoice', { priority: 'low' }) }, pdf), prompt),
    ).toEqual(['money', 'pdf']);
  });

  test('a skill with a written rule is left to it', async () => {
    const [verdict] = await verdicts(withRules({ pdf: on('acrobat') }, pdf), prompt);
    expect(verdict).toMatchObject({
      skill: 'pdf',
      suggested: false,
      heldBack: 'only its rule can suggest it, and the rule did not match',
    });
  });

  test.each([
    { workflow: { hooks: { skillActivation: { automatic: false } } } },
    { project: { skills: { pdf: { enabled: false } } } },
    { project: { skills: { pdf: { autoActivate: false } } } },
  ])('%j silences it and leaves other rules', async (config) => {
    expect(
      await suggested(withRules({ money: on('invoice') }, { ...pdf, [CONFIG]: config }), prompt),
    ).toEqual(['money']);
  });
});

describe('files as people save them', () => {
  const windows = (text) => text.replaceAll('\n', '\r\n');
  test.each([
    ['a BOM', (text) => `\uFEFF${windows(text)}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${windows(text)}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(windows(text), 'latin1')],
  ])('%s', async (_, save) => {
    const box = project({
      ...skillsIn('.claude', 'a'),
      [RULES]: save('{\n// mine\n"Skills": {"a": {"Keywords": ["café",],},},\n}'),
      '.claude/skills/b/SKILL.md': save(skillText('X.', 'triggers:\n  - café\n')),
    });
    expect((await suggested(box, 'the café')).sort()).toEqual(['a', 'b']);
    expect(await problems(box)).toEqual([]);
  });

  test('a broken file and a bad pattern are named, and the rest applies', async () => {
    const box = withRules(
      { a: { patterns: ['(oops', 'sq+l'] } },
      { '~/.claude/skill-rules.json': '{\n"skills": }' },
    );
    expect(await suggested(box, 'sql')).toEqual(['a']);
    expect(await problems(box)).toEqual([
      expect.stringMatching(/home.*skill-rules.json:2:11 is not valid JSON/),
      expect.stringMatching(/project.*the pattern "\(oops" of a is not a regular expression/),
    ]);
  });
});
