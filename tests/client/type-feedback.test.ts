import { expect, test } from 'vitest';
import { BAD, eventually, MISMATCH, processesOf, typedProject } from '../feedback/types/fixture.ts';
import { converse } from '../support/client.ts';

test('a new type error reaches the model after the edit and at the stop, and no process stays', async () => {
  const box = typedProject(5, { 'src/a.ts': `${BAD}export const size: number = 1;\n` });
  const file_path = box.path('src/a.ts');
  const steps = [
    { tool: 'Read', input: { file_path } },
    { tool: 'Edit', input: { file_path, old_string: '= 1', new_string: "= 'large'" } },
  ];
  const { code, seen } = await converse(box, 'Make it large', { steps });
  expect([code, seen.length]).toEqual([0, 4]);
  expect(seen[2]).toContain(`introduced 1 type error:\nsrc/a.ts:2:14 ${MISMATCH}`);
  expect(seen[2]).not.toContain('Still there');
  expect(seen[3]).toContain('Still there: 1 type error');
  await eventually(() => processesOf(box).workers).toEqual([]);
});
