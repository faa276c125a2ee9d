import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readFrontMatter } from '../../../src/client/front-matter.ts';
import { scaffoldSkill } from '../../../src/skills/authoring/scaffold/documents.ts';
import { SKILL, skill, workshop } from './helpers.ts';

test.each([
  ['project', '.claude'],
  ['personal', '~/.claude'],
  ['plugin', '.'],
])('every %s scaffold passes the linter, and is never overwritten', async (scope, root) => {
  const box = workshop({ '.claude-plugin/plugin.json': { name: 'p' } });
  const calls = [
    'skill new plain',
    'skill new routed --router',
    'command new git:sync',
    'agent new critic',
    'hook new guard',
  ];
  for (const call of calls) {
    const args = [...call.split(' '), '--scope', scope];
    const [file] = (await box.cli([...args, '--json'])).json.files;
    const edited = `${box.read(file)}\n`;
    box.write({ [file]: edited });
    expect(await box.cli(args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already exists'),
    });
    expect(box.read(file)).toBe(edited);
  }
  const report = await box.lint(root);
  expect(report.issues).toEqual([]);
  expect(report.checked).toBeGreaterThanOrEqual(5);
  expect(box.exists(`${root}/commands/git/sync.md`)).toBe(true);
  expect((await box.cli(['hook', 'test', box.path(`${root}/hooks/guard.mjs`)])).code).toBe(0);
});

test.each([
  ['skill new My_Skill', 'Try my-skill'],
  ['skill new ../out', 'not kebab-case'],
  ['command new a/../b', 'not kebab-case'],
  ['skill new docs --description Helps', 'when to use'],
  ['hook new a --event PreTool', 'no event'],
  ['hook new a --matcher bash', 'Write "Bash"'],
])('%s is wrong usage', async (call, message) => {
  const box = workshop();
  expect(await box.cli(call.split(' '))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(box.exists('.claude')).toBe(false);
});

test('a description stays text', () => {
  const box = workshop();
  let number = 0;
  const pieces = fc.array(
    fc.constantFrom('"', "'", ': ', '---', '#', '\\', '$&', '{{name}}', 'é', '`', 'x'),
  );
  const property = fc.property(pieces, (parts) => {
    const description = `Use when ${parts.join('')}.`;
    const [file] = scaffoldSkill(
      box.host(),
      { name: `${number++}`, scope: 'project', description },
      'simple',
    );
    expect(readFrontMatter(box.read(file)).data).toEqual({ name: `${number - 1}`, description });
  });
  fc.assert(property, { seed: 7 });
});

describe('hook new', () => {
  test("keeps the settings' keys, tabs, BOM and line ends", async () => {
    const start = '\uFEFF{\r\n\t"env": {"A": "1"},\r\n\t"model": "opus"';
    const box = workshop({ '.claude/settings.json': `${start}\r\n}\r\n` });
    for (const name of ['one', 'two']) await box.cli(['hook', 'new', name, '--recipe', 'log']);
    const text = box.read('.claude/settings.json');
    expect(text.slice(0, start.length)).toBe(start);
    expect(text).not.toMatch(/[^\r]\n|\n /);
    expect(JSON.parse(text.slice(1)).hooks.PostToolUse).toMatchObject([
      { matcher: 'Bash' },
      { matcher: 'Bash' },
    ]);
  });

  test('leaves nothing behind when the settings are broken', async () => {
    const box = workshop({ '.claude/settings.json': '{"hooks": ' });
    expect((await box.cli(['hook', 'new', 'one'])).stderr).toContain('not valid JSON');
    expect(box.exists('.claude/hooks/one.mjs')).toBe(false);
  });
});

describe('skill pack', () => {
  const inSkill = (name) => `.claude/skills/deploy/${name}`;

  test("zips the skill's own files under its name, the same each time", async () => {
    const box = workshop({ [SKILL]: skill(), 'private.txt': 'secret' });
    for (const name of ['run.sh', '.env', 'evals/triggers.json', 'node_modules/a.js'])
      box.write({ [inSkill(name)]: 'x' });
    chmodSync(box.path(inSkill('run.sh')), 0o755);
    symlinkSync(box.path('private.txt'), box.path(inSkill('link.txt')));
    expect((await box.cli(['skill', 'pack', 'deploy'])).stdout).toContain('Left out link.txt');
    await box.cli(['skill', 'pack', 'deploy', '--out', 'dist']);
    const zip = readFileSync(box.path('deploy.zip'));
    expect(readFileSync(box.path('dist/deploy.zip'))).toEqual(zip);
    const entries = unzipSync(zip);
    expect(Object.keys(entries)).toEqual(['deploy/SKILL.md', 'deploy/run.sh']);
    expect(Buffer.from(entries['deploy/SKILL.md']).toString()).toBe(skill());
    // The mode is the upper half of the attributes in the last entry of the zip's directory.
    expect(zip.readUInt16LE(zip.lastIndexOf('PK\x01\x02') + 40)).toBe(0o100755);
  });

  test('keeps a folder under its own name when a link leads to it too', async () => {
    const box = workshop({
      [SKILL]: skill('', '[a](references/a.md)'),
      [inSkill('references/a.md')]: 'x',
    });
    symlinkSync('references', box.path(inSkill('docs')));
    symlinkSync('..', box.path(inSkill('references/up')));
    expect((await box.cli(['skill', 'pack', 'deploy', '--json'])).json.files).toContain(
      'references/a.md',
    );
  });

  test('refuses a skill that fails the linter', async () => {
    const box = workshop({ [SKILL]: skill('', '[a](gone.md)') });
    expect(await box.cli(['skill', 'pack', 'deploy'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('gone.md'),
    });
    expect(box.exists('deploy.zip')).toBe(false);
  });
});
