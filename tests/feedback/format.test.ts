import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testPackages } from '../support/sandbox.ts';
import { link, typedProject } from './types/fixture.ts';

const UNTIDY = 'let  a="x"';
const BIOME = { javascript: { formatter: { quoteStyle: 'single' } } };

function project(packages, files) {
  const box = typedProject(
    undefined,
    { 'untouched.js': UNTIDY, ...files },
    { formatOnStop: { enabled: true } },
  );
  for (const name of packages) link(box, `node_modules/${name}`, join(testPackages, name));
  return box;
}

test.each([
  ['Prettier', { '.prettierrc': { semi: false } }, 'let a = "x"\n'],
  ['Biome', { 'biome.json': BIOME }, "let a = 'x';\n"],
])(
  'with both installed, the configured one formats what was edited: %s',
  async (_, files, tidy) => {
    const box = project(['prettier', '@biomejs/biome'], files);
    const names = ['-a $(b).js', 'pages/[id].js'];
    for (const name of [...names, 'notes.unknown', '../outside.js']) await box.edit(name, UNTIDY);
    await box.hook('Stop', { stop_hook_active: true });
    expect(box.read(names[0])).toBe(UNTIDY);
    expect((await box.hook('Stop')).raw).toBeUndefined();
    expect(names.map(box.read)).toEqual([tidy, tidy]);
    expect(['untouched.js', 'notes.unknown', '../outside.js'].map(box.read)).toEqual([
      UNTIDY,
      UNTIDY,
      UNTIDY,
    ]);
  },
);

test('settings above the folder that Claude was started in count', async () => {
  const box = project(['prettier', '@biomejs/biome'], { 'biome.json': BIOME });
  const env = { CLAUDE_PROJECT_DIR: box.path('app'), CLAUDE_HOOK_FORMAT_ON_STOP: 'true' };
  box.write({ 'app/a.js': '' });
  await box.edit('app/a.js', UNTIDY, { env });
  await box.hook('Stop', {}, { env });
  expect(box.read('app/a.js')).toBe("let a = 'x';\n");
});

test('obeys the ignore file, and tells the person of a file that cannot be parsed', async () => {
  const box = project(['prettier'], { '.prettierignore': 'ignored.js\n' });
  for (const name of ['ignored.js', 'fine.js']) await box.edit(name, UNTIDY);
  await box.edit('broken.js', 'let = =');
  const { context, notice } = await box.hook('Stop');
  expect([context, notice]).toEqual([
    undefined,
    expect.stringMatching(/prettier could not format.*broken\.js/),
  ]);
  expect(['ignored.js', 'fine.js'].map(box.read)).toEqual([UNTIDY, 'let a = "x";\n']);
});

test('says so when no formatter is installed', async () => {
  const box = project([], {});
  await box.edit('a.js', UNTIDY);
  expect((await box.hook('Stop')).notice).toContain('neither Prettier nor Biome');
});

test('is off by default', async () => {
  const box = typedProject(undefined, {});
  link(box, 'node_modules/prettier', join(testPackages, 'prettier'));
  await box.edit('a.js', UNTIDY);
  await box.hook('Stop');
  expect(box.read('a.js')).toBe(UNTIDY);
});
