import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, test } from 'vitest';
import { withGeneratedRules } from '../../src/skills/activation/rules/generate.ts';
import {
  CONFIG,
  project,
  RULES,
  skillsIn,
  skillText,
  withRules,
} from '../skills/activation/support.ts';

describe('skill match', () => {
  test('says why each skill did or did not fire', async () => {
    const skills = {
      db: { keywords: ['sql'] },
      minor: { keywords: ['sql'], priority: 'low' },
      off: { enabled: false },
    };
    const box = withRules(skills, { [RULES]: { skills: { ...skills, gone: ['sql'] } } });
    box.write({
      [CONFIG]: { workflow: { hooks: { skillActivation: { priorityThreshold: 'medium' } } } },
    });
    box.write({
      '.claude/skills/mine/SKILL.md': skillText('X.', 'disable-model-invocation: true\n'),
    });
    const { stdout } = await box.cli(['skill', 'match', '--all', 'sql']);
    expect(stdout).toContain('no   mine: only the person may invoke it');
    expect(stdout).toContain('yes  db: the prompt mentions "sql"');
    expect(stdout).toContain(
      'no   minor: the prompt mentions "sql"; its priority is below the threshold, medium',
    );
    expect(stdout).toContain('no   off: is switched off');
    expect(stdout).toContain('no   gone: has a rule, but is not installed');
    expect(
      (await box.cli(['skill', 'match', '-', '--json'], { input: 'sql' })).json.suggested,
    ).toEqual(['db']);
  });

  test('an empty prompt is wrong usage', async () => {
    expect((await project().cli(['skill', 'match', ' '])).code).toBe(2);
  });
});

describe('skill rules', () => {
  const file = 'kit/skills/skill-rules.json';
  const plugin = () =>
    project({
      'kit/.claude-plugin/plugin.json': { name: 'kit', version: '2.0.0' },
      'kit/skills/db/SKILL.md': skillText(
        'Queries.',
        'priority: high\ntriggers:\n  keywords: [sql]\n  patterns: ["add.*index"]\n',
      ),
      ...skillsIn('kit', 'plain'),
    });

  test('prints the rules and writes nothing by default', async () => {
    const box = plugin();
    const { stdout, stderr } = await box.cli([
      'skill',
      'rules',
      '--plugin',
      'kit',
      '--namespace',
      'k',
    ]);
    const promptTriggers = { keywords: ['sql'], intentPatterns: ['add.*index'] };
    expect(JSON.parse(stdout)).toEqual({
      plugin: { name: 'kit', version: '2.0.0', namespace: 'k' },
      skills: {
        db: {
          type: 'domain',
          enforcement: 'suggest',
          priority: 'high',
          description: 'Queries.',
          promptTriggers,
        },
      },
    });
    expect(stderr).toContain('left to ranking: plain');
    expect(box.exists(file)).toBe(false);
  });

  test('--write keeps comments, line ends and what was added by hand, and is idempotent', async () => {
    const box = plugin();
    box.write({
      [file]:
        '{\r\n  // mine\r\n  "skills": {"db": {"enforcement": "block", "promptTriggers": {"keywords": ["orm"]}}}\r\n}\r\n',
    });
    const run = async () =>
      (await box.cli(['skill', 'rules', '--write', '--json'], { cwd: 'kit/skills' })).json.written;
    expect([await run(), await run()]).toEqual([true, false]);
    expect(box.read(file)).toContain('// mine');
    expect(box.read(file)).not.toMatch(/[^\r]\n/);
    expect(parse(box.read(file)).skills.db).toMatchObject({
      enforcement: 'block',
      promptTriggers: { keywords: ['orm', 'sql'] },
    });
  });

  test("a project's own skills get a file that the hooks read, without the bad pattern", async () => {
    const box = project({
      '.claude/skills/db/SKILL.md': skillText('X.', 'triggers:\n  patterns: ["(", "sq+l"]\n'),
    });
    expect(await box.cli(['skill', 'rules', '--write'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"("'),
    });
    box.write(skillsIn('.claude', 'db'));
    expect((await box.cli(['skill', 'match', 'sql', '--json'])).json).toMatchObject({
      suggested: ['db'],
      notes: [],
    });
  });

  test.each([
    [['--plugin', 'nowhere'], 1, 'is not a folder'],
    [[], 1, 'holds no <name>/SKILL.md'],
    [['--plugin', 'kit', '--write'], 1, 'was not changed'],
    [['--namespace', 'My Kit'], 2, 'such as my-kit'],
    [['--write', '--dry-run'], 2, 'not both'],
  ])('%j is refused', async (args, code, message) => {
    const box = plugin();
    box.write({ [file]: '[]' });
    expect(await box.cli(['skill', 'rules', ...args])).toMatchObject({
      code,
      stderr: expect.stringContaining(message),
    });
    expect(box.read(file)).toBe('[]');
  });

  test('adding rules loses no keyword, old or new, and settles at once', () => {
    const rule = fc.record({
      promptTriggers: fc.record({ keywords: fc.uniqueArray(fc.string(), { maxLength: 3 }) }),
    });
    const rules = fc.record({
      skills: fc.dictionary(fc.constantFrom('a', 'b', 'constructor'), rule),
    });
    fc.assert(
      fc.property(rules, rules, fc.constantFrom(0, 4, '\t'), (old, fresh, indent) => {
        const once = withGeneratedRules(JSON.stringify(old, null, indent), { file, rules: fresh });
        for (const [name, { promptTriggers }] of [old, fresh].flatMap(({ skills }) =>
          Object.entries(skills),
        )) {
          expect(JSON.parse(once).skills[name].promptTriggers.keywords).toEqual(
            expect.arrayContaining(promptTriggers.keywords),
          );
        }
        expect(withGeneratedRules(once, { file, rules: fresh })).toBe(once);
      }),
      { seed: 5 },
    );
  });
});
