import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hunksOf, linesOfHunk, withoutHunk } from '../../../src/work/review/hunks.ts';
import { sandbox } from '../../support/sandbox.ts';

function hunksBetween(box, before, after) {
  box.write({ before, after });
  const args = ['diff', '--no-index', '-U0', 'before', 'after'];
  const { stdout } = spawnSync('git', args, { cwd: box.project, env: box.env, encoding: 'utf8' });
  return hunksOf(stdout, before, after);
}

test("taking out every hunk of git's diff gives the old text", () => {
  const box = sandbox({}, { branch: false });
  const line = fc.constantFrom('a\n', 'b\n', 'c\r\n', '  d\n', '@@ -1 +1 @@\n', 'é\n');
  const text = fc
    .tuple(fc.array(line, { maxLength: 12 }), fc.constantFrom('', 'last'))
    .map(([lines, end]) => lines.join('') + end);
  const restores = (before, after) => {
    expect(hunksBetween(box, before, after).reduceRight(withoutHunk, after)).toBe(before);
  };
  fc.assert(fc.property(text, text, restores), { seed: 15, numRuns: 100 });
});

test('a change of comments and blank lines is no hunk', () => {
  const box = sandbox({}, { branch: false });
  expect(hunksBetween(box, 'a\n', '// Why.\n\na\n# Why.\n')).toEqual([]);
});

test('a new file is taken out block by block', () => {
  const box = sandbox({}, { branch: false });
  const source = 'def one():\n    a = 1\n\n    return a\n\ndef two():\n    return 2\n';
  expect(hunksBetween(box, '', source).map(linesOfHunk)).toEqual(['1-5', '6-7']);
});
