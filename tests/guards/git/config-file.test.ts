import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseConfig } from '../../../src/guards/git/config-file.ts';
import { sandbox } from '../../support/sandbox.ts';

test('reads a file as git does', () => {
  const box = sandbox({}, { branch: false });
  const piece = fc.constantFrom(
    'a',
    ' ',
    '"b # ;"',
    '\\"',
    '\\\\',
    '\\n',
    '\\\n',
    '=',
    '[x]',
    '!é',
  );
  const value = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
  const line = fc.oneof(
    fc.constantFrom(
      '[Alias]',
      '[remote "My.\\"x"]',
      '[a.B] key = 1',
      '# k = v',
      '; [s]',
      '',
      '\tbare-Key',
    ),
    fc
      .tuple(value, fc.constantFrom('', ' # note', ';note', '  '))
      .map(([text, end]) => `  Name = v${text}${end}`),
  );
  fc.assert(
    fc.property(fc.array(line), fc.constantFrom('\n', '\r\n'), (lines, lineEnd) => {
      const text = ['[core]', ...lines, 'last = 1', ''].join('\n').replaceAll('\n', lineEnd);
      box.write({ config: text });
      const listed = box.git('config', '--file', 'config', '--list', '-z').split('\0').slice(0, -1);
      const ours = parseConfig(text).map(([key, found]) =>
        found === 'true' ? key : `${key}\n${found}`,
      );
      expect(ours).toEqual(listed);
    }),
    { seed: 6, numRuns: 80 },
  );
});
