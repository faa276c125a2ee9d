import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/io/encoding.ts';
import { rewriteText } from '../../src/io/files.ts';
import { parseJsonc } from '../../src/io/jsonc.ts';
import { withMissingKeys } from '../../src/io/jsonc-edit.ts';
import { sandbox } from '../support/sandbox.ts';
import { holds } from '../support/seeded.ts';

test('any bytes are written back as they were read', () => {
  holds(
    fc.oneof(fc.constant([]), fc.constantFrom([0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf])),
    fc.uint8Array(),
    (bom, rest) => {
      const bytes = Buffer.from([...bom, ...rest]);
      expect(encode(decode(bytes))).toEqual(bytes);
    },
  );
});

test('Windows-1252 is read, and text that it cannot hold is refused without loss', () => {
  const bytes = Buffer.from([0x93, 0x80, 0x94]);
  const box = sandbox({ a: bytes }, { branch: false });
  expect(decode(bytes).text).toBe('“€”');
  expect(() => rewriteText(box.path('a'), (text) => `${text}日`)).toThrow('Save it as UTF-8');
  expect(readFileSync(box.path('a'))).toEqual(bytes);
});

test('a rewrite keeps a link and the permissions', () => {
  const box = sandbox({ target: 'a' }, { branch: false });
  chmodSync(box.path('target'), 0o751);
  symlinkSync(box.path('target'), box.path('link'));
  rewriteText(box.path('link'), () => 'b');
  expect([
    box.read('target'),
    lstatSync(box.path('link')).isSymbolicLink(),
    statSync(box.path('target')).mode & 0o777,
  ]).toEqual(['b', true, 0o751]);
});

test('adding keys to any JSONC only inserts, keeps the values, and adds nothing twice', () => {
  const key = fc.constantFrom('a', 'b', 'c"');
  const tree = fc.dictionary(key, fc.oneof(fc.integer(), fc.dictionary(key, fc.integer())));
  const filler = fc.constantFrom('', ' ', '\n', ' // note }\n', '/* , */');
  holds(tree, tree, filler, fc.boolean(), (own, wanted, gap, trailingComma) => {
    const source = JSON.stringify(own).replace(
      /(\{?)\}/g,
      (_, open) => `${open || (trailingComma ? ',' : '')}${gap}}`,
    );
    const { text } = withMissingKeys(source, wanted);
    const merged = Object.entries({ ...wanted, ...own }).map(([name, value]) => [
      name,
      typeof value === 'object' && typeof wanted[name] === 'object'
        ? { ...wanted[name], ...value }
        : value,
    ]);
    expect(parseJsonc(text, 'file')).toEqual(Object.fromEntries(merged));
    expect(
      [...text].reduce((kept, character) => kept + Number(character === source[kept]), 0),
    ).toBe(source.length);
    expect(withMissingKeys(text, wanted).added).toEqual([]);
  });
});
