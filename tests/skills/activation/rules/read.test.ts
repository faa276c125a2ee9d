import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validSection } from '../../../../src/config/validate.ts';
import { readRules } from '../../../../src/skills/activation/rules/read.ts';
import { toSkillSettings } from '../../../../src/skills/activation/rules/rule.ts';

const file = '/p/.claude/skills/db/skill-rules.json';
const read = (value) => readRules(value, file);
const messages = (value) =>
  read(value).problems.map(({ message }) => message.slice(file.length + 2));

test.each([
  [
    'skills',
    {
      version: '1.0',
      skills: { db: { promptTriggers: { keywords: ['sql'], intentPatterns: ['a.*b'] } } },
    },
  ],
  [
    'a bare map',
    {
      version: 1,
      _note: { a: [1] },
      db: { keywords: ['sql'], triggers: { keywordPatterns: ['a.*b'] } },
    },
  ],
  ['rules', { rules: [{ skill: 'db', triggers: { keywords: ['sql'], patterns: ['a.*b'] } }] }],
  [
    'activation_rules',
    {
      activation_rules: [{ skill: 'db', triggers: { keywords: 'sql', intent_patterns: ['a.*b'] } }],
    },
  ],
  [
    'a list that names a skill twice',
    [
      { skill: 'db', keywords: ['sql'] },
      { skill: 'db', pattern: 'a.*b' },
    ],
  ],
  ['a list of skills', { skills: [{ name: 'db', triggers: ['sql'], patterns: ['a.*b'] }] }],
  ["a skill's own file", { promptTriggers: { keywords: ['sql', ' '], intentPatterns: ['a.*b'] } }],
  [
    'overrides',
    {
      version: '1.0',
      overrides: { db: { promptTriggers: { keywords: ['sql'], intentPatterns: ['a.*b'] } } },
    },
  ],
])('%s becomes the one shape', (_, value) => {
  expect(read(value)).toEqual({
    rules: [{ skill: 'db', file, keywords: ['sql'], patterns: ['a.*b'] }],
    settings: {},
    problems: [],
  });
});

test('overrides replace a list, where a second rule adds to it', () => {
  const first = { skills: { db: ['a'] } };
  expect(read({ ...first, guardrails: { db: ['b'] } }).rules[0].keywords).toEqual(['a', 'b']);
  expect(read({ overrides: { db: ['b'] }, ...first }).rules[0].keywords).toEqual(['b']);
});

test('a rule that only changes a skip condition is not a problem', () => {
  expect(messages({ overrides: { db: { skipConditions: { sessionTracking: false } } } })).toEqual(
    [],
  );
});

test('a bare map may hold a skill that is named like a section', () => {
  const { rules } = read({ guardrails: { keywords: ['a'] }, config: { keywords: ['b'] } });
  expect(rules.map(({ skill }) => skill)).toEqual(['guardrails', 'config']);
});

test('both spellings of the skip conditions are read', () => {
  const skips = (skipConditions) => read({ skills: { db: { skipConditions } } }).rules[0];
  expect(skips({ sessionSkillUsed: true, envOverride: 'X' })).toMatchObject({
    sessionTracking: true,
    envVars: ['X'],
  });
  expect(skips({ sessionTracking: false, envVars: ['X'] })).toMatchObject({
    sessionTracking: false,
    envVars: ['X'],
  });
});

test("a plugin's and a project's files give their namespace, disabled skills and settings", () => {
  expect(
    read({ plugin: { name: 'p', namespace: 'ns' }, skills: {}, overrides: { disabled: ['a'] } }),
  ).toMatchObject({
    namespace: 'ns',
    rules: [{ skill: 'a', enabled: false }],
    problems: [],
  });
  expect(
    read({ disabled: ['ns/a'], global: { maxSkillsPerPrompt: 1, priorityThreshold: 'High' } }),
  ).toEqual({
    rules: [{ skill: 'ns/a', file, enabled: false }],
    settings: { maxSkillsPerPrompt: 1, priorityThreshold: 'high' },
    problems: [],
  });
});

test.each([
  [{ mode: 'strict' }, /^the file holds no rules in a known shape/],
  ['text', /^the file must be an object or a list/],
  [null, /^the file must be an object or a list/],
  [{ skills: 'db' }, /^skills must be an object or a list/],
  [
    { skills: { backend: { db: { keywords: ['sql'] } } } },
    /^skills.backend has no trigger that can be read \(it has "db"\)/,
  ],
  [{ skills: { db: { priority: 'high', when: ['sql'] } } }, /^skills.db has no trigger/],
  [{ routes: [{ on: 'sql', use: 'db' }] }, /^routes.keywords must be a list of strings/],
  [{ rules: [{ keywords: ['sql'] }] }, /^rules.0 names no skill/],
  [
    { skills: { db: { promptTriggers: { keywrods: ['a'], patterns: [] } } } },
    /keywrods is not a known key. Did you mean keywords/,
  ],
  [{ skills: {}, disabled: 'db' }, /^disabled must be a list of skill names/],
])('%j gets a message', (value, message) => {
  expect(messages(value)[0]).toMatch(message);
});

test('a bad value is named and the rest of its rule is kept', () => {
  const value = { skills: { db: { priority: 'soon', keywords: ['sql'] } } };
  expect(messages(value)).toEqual([
    'skills.db.priority must be critical, high, medium, low or a number (was "soon").',
  ]);
  expect(read(value).rules).toEqual([{ skill: 'db', file, keywords: ['sql'] }]);
});

test.each([[undefined], [{}], [[]], [{ version: '1.0', skills: {} }]])(
  '%j is empty, not wrong',
  (value) => {
    expect(read(value)).toEqual({ rules: [], settings: {}, problems: [] });
  },
);

test('any JSON with content gives rules or a message, and never throws', () => {
  const keyed = fc.dictionary(fc.stringMatching(/^[a-z]{9,12}$/), fc.jsonValue({ maxDepth: 3 }), {
    minKeys: 1,
  });
  fc.assert(
    fc.property(keyed, (value) => {
      const { rules, problems } = read(value);
      expect(rules.length + problems.length).toBeGreaterThan(0);
      expect(() =>
        read({ skills: value, rules: Object.values(value), global: value }),
      ).not.toThrow();
    }),
    { seed: 5 },
  );
});

test('a rule survives the move into the configuration', () => {
  const list = fc.uniqueArray(fc.stringMatching(/^\S{1,8}$/), { maxLength: 3 });
  const some = (fields) => fc.record(fields, { requiredKeys: [] });
  const written = some({
    type: fc.string(),
    hint: fc.string(),
    enabled: fc.boolean(),
    priority: fc.oneof(fc.constantFrom('critical', 'LOW'), fc.integer({ min: 0, max: 100 })),
    maxConcurrent: fc.nat(5),
    enforcement: fc.constantFrom('suggest', 'warn', 'block', 'require'),
    blockMessage: fc.string(),
    promptTriggers: some({ keywords: list, intentPatterns: list }),
    triggers: some({ commands: list, filePatterns: list }),
    fileTriggers: some({ pathExclusions: list, contentPatterns: list, createOnly: fc.boolean() }),
    skipConditions: some({
      sessionSkillUsed: fc.boolean(),
      fileMarkers: list,
      envOverride: fc.constant('X'),
    }),
  });
  fc.assert(
    fc.property(written, (db) => {
      const { rules } = read({ skills: { db: { ...db, autoActivate: true } } });
      const section = validSection(
        'project',
        { skills: { db: toSkillSettings(rules[0]) } },
        [],
        expect.unreachable,
      );
      expect(read({ skills: section.skills }).rules).toEqual(rules);
    }),
    { seed: 5 },
  );
});
