import fc from 'fast-check';
import { expect, test } from 'vitest';
import { postingsOf, tableOf } from '../../../../src/skills/activation/ranking/postings.ts';
import { indexOf, skills } from './catalogue.ts';

test('a table gives back what was put in, and nothing for other terms', () => {
  const term = fc.string({ unit: fc.constantFrom(...'ab1 #é数据'), minLength: 1, maxLength: 4 });
  const weight = fc.nat(300).map((hundredths) => hundredths / 100);
  const endings = fc.array(fc.constantFrom('', 'ed', 'ng'), { maxLength: 3 });
  const postings = fc.array(
    fc.record({ document: fc.nat(999), weight, nameShare: weight, endings }),
    {
      minLength: 1,
    },
  );
  const property = fc.property(fc.array(fc.tuple(term, postings)), term, (entries, other) => {
    const stored = new Map(entries);
    const table = tableOf(stored);
    for (const asked of [...stored.keys(), other])
      expect(postingsOf(table, asked)).toEqual(stored.get(asked) ?? []);
  });
  fc.assert(property, { seed: 5 });
});

test('an index is ASCII, which is read several times faster', async () => {
  const index = await indexOf([...skills, { name: 'backup', description: '备份 café' }]);
  expect(JSON.stringify(index)).toMatch(/^[ -~]+$/);
});
