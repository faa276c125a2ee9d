import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BAD, MISMATCH, places, typedProject } from './fixture.ts';

const OLD = "{\n  const old: number = 'text';\n}\n";
const bad = (name) => BAD.replace('bad', name);
const errorsNamed = (prefix, amount) =>
  Array.from({ length: amount }, (_, index) => bad(prefix + index)).join('');

test.each([5, 7])(
  'TypeScript %i: moved errors are old, copies are new, and nothing is said twice',
  async (version) => {
    const box = typedProject(version, { 'src/a.ts': `export {};\n${OLD}`, 'src/b.ts': BAD });
    expect((await box.edit('src/a.ts', `// moved\n\nexport {};\n${OLD}`)).raw).toBeUndefined();

    const answer = await box.append('src/a.ts', `// copied\n${OLD}`);
    expect(answer.raw).toEqual({
      hookSpecificOutput: {
        hookEventName: 'PostToolUse',
        additionalContext: `This conversation introduced 1 type error:\nsrc/a.ts:9:9 ${MISMATCH}`,
      },
    });
    expect((await box.edit('src/a.ts', `\n${box.read('src/a.ts')}`)).raw).toBeUndefined();
    expect((await box.append('src/b.ts', '// clean\n')).raw).toBeUndefined();

    expect((await box.edit('src/a.ts', `export {};\n${OLD}`)).raw).toBeUndefined();
    expect(places(await box.append('src/a.ts', `// again\n${OLD}`))).toEqual([
      'src/a.ts:7:9 TS2322',
    ]);
  },
);

test('an old error stays old when it is cut and pasted, but does not excuse a new one', async () => {
  const box = typedProject(7, { 'src/a.ts': BAD, 'src/b.ts': 'export {};\n' });
  await box.edit('src/a.ts', 'export {};\n');
  expect(places(await box.edit('src/a.ts', bad('other')))).toEqual(['src/a.ts:1:14 TS2322']);
  expect((await box.append('src/b.ts', BAD)).raw).toBeUndefined();
});

test.each([
  ['cut', (box) => box.edit('src/a.ts', 'export {};\n')],
  ['deleted with its file', (box) => rmSync(box.path('src/a.ts'))],
])('a copy of an old error has only moved once the original is %s', async (_, remove) => {
  const box = typedProject(7, { 'src/a.ts': BAD });
  expect(places(await box.edit('src/b.ts', BAD + bad('fresh')))).toHaveLength(2);
  await remove(box);
  expect(places(await box.hook('Stop'))).toEqual(['src/b.ts:2:14 TS2322']);
});

test('a renamed file keeps its new errors and its old ones', async () => {
  const box = typedProject(7, { 'src/a.ts': bad('old') });
  await box.append('src/a.ts', BAD);
  box.git('mv', 'src/a.ts', 'src/b.ts');
  expect(places(await box.hook('Stop'))).toEqual(['src/b.ts:2:14 TS2322']);
});

test('an error that takes the place of another with the same message is news', async () => {
  const box = typedProject(7, {});
  await box.edit('src/a.ts', `${bad('first')}// one\n// two\n`);
  expect(places(await box.edit('src/a.ts', `// one\n// two\n${bad('second')}`))).toEqual([
    'src/a.ts:3:14 TS2322',
  ]);
});

test('lists 10 errors of the edited file, then 5 of the files that it broke', async () => {
  const users = Array.from({ length: 7 }, (_, index) => [
    `src/user${index}.ts`,
    `import { size } from './z';\nexport const n: number = size;\n${BAD}`,
  ]);
  const box = typedProject(7, {
    'src/z.ts': 'export const size = 1;\n',
    ...Object.fromEntries(users),
  });
  const answer = await box.edit(
    'src/z.ts',
    `export const size = 'large';\n${errorsNamed('e', 12)}`,
  );
  expect(places(answer)).toEqual([
    ...Array.from({ length: 10 }, (_, index) => `src/z.ts:${index + 2}:14 TS2322`),
    ...Array.from({ length: 5 }, (_, index) => `src/user${index}.ts:2:14 TS2322`),
  ]);
  expect(answer.context).toMatch(
    /19 type errors.*2 more in the edited file.*2 more in other files/s,
  );
});

test.each([
  ['the event before the edit', { announced: true, tool_response: {} }, false],
  ['the replacement', { tool_response: {}, tool_name: 'Edit' }, false],
  ['git', { tool_response: {} }, true],
])(
  'the first edit is judged when only %s knows the earlier text',
  async (_, fields, isCommitted) => {
    const box = typedProject(7, {});
    box.write({ 'src/a.ts': `\uFEFF${BAD}// end\n`.replaceAll('\n', '\r\n') });
    if (isCommitted) box.commit('feat: add a');
    const replacement = {
      file_path: box.path('src/a.ts'),
      old_string: '// end\n',
      new_string: bad('fresh'),
    };
    const content = box.read('src/a.ts').replace('// end', bad('fresh').trim());
    const answer = await box.edit('src/a.ts', content, {
      ...fields,
      ...(fields.tool_name && { tool_input: replacement }),
    });
    expect(places(answer)).toEqual(['src/a.ts:2:14 TS2322']);
  },
);

test('two conversations in one project hear only of their own errors', async () => {
  const box = typedProject(7, { 'src/a.ts': 'export {};\n' });
  const other = { session_id: 'session-2' };
  expect(places(await box.append('src/a.ts', bad('first')))).toEqual(['src/a.ts:2:14 TS2322']);
  expect(places(await box.append('src/a.ts', bad('second'), other))).toEqual([
    'src/a.ts:3:14 TS2322',
  ]);
  await box.hook('SessionEnd', other);
  expect((await box.append('src/a.ts', '// clean\n')).raw).toBeUndefined();
  expect(places(await box.hook('Stop'))).toEqual(['src/a.ts:2:14 TS2322']);
});

test("a subagent's error reaches its parent too", async () => {
  const box = typedProject(7, { 'src/a.ts': 'export {};\n' });
  expect(places(await box.append('src/a.ts', BAD, { agent_id: 'agent-1' }))).toHaveLength(1);
  expect(places(await box.append('src/a.ts', '\n'))).toHaveLength(1);
});

test.each([5, 7])(
  'TypeScript %i: what the shell breaks is charged within a turn, not between turns',
  async (version) => {
    const box = typedProject(version, {
      'src/a.ts': 'export {};\n',
      'src/gone.ts': 'export const gone = 1;\n',
      'src/user.ts': `export { gone } from './gone';\n${BAD}`,
    });
    await box.append('src/a.ts', '\n');
    expect((await box.hook('Stop')).raw).toBeUndefined();
    box.write({ 'src/a.ts': BAD });
    await box.hook('UserPromptSubmit', { prompt: 'go on' });
    expect((await box.append('src/a.ts', '\n')).raw).toBeUndefined();

    rmSync(box.path('src/gone.ts'));
    expect(places(await box.append('src/user.ts', '\n'))).toEqual(['src/user.ts:1:22 TS2307']);
  },
);
