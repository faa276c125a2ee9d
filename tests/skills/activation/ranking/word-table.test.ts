import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wordTable } from '../../../../scripts/word-table.ts';
import { sandbox } from '../../../support/sandbox.ts';

const document = (words) => `${words} ${'the '.repeat(300)}`;

test('a word is counted once a document, by its shortest form, if two sources have it', () => {
  const box = sandbox(
    {
      'a/one.md': document('Caching caches vendor'),
      'a/two.md': document('cache queue vendor'),
      'b/one.md': document('cached queues'),
      'b/copy.md': document('cached queues'),
      'b/two.md': document('cache'),
    },
    { branch: false },
  );
  expect(wordTable(['a', 'b'].map((name) => join(box.project, name)))).toMatch(
    /^512\ncache\n\n256\nqueue\n\n128\n\n/,
  );
});
