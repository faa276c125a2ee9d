import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { componentOutline } from '../../../src/feedback/checkers/components/outline.ts';
import { logicalLines } from '../../../src/feedback/checkers/python/lines.ts';
import { outlineOf } from '../../../src/feedback/checkers/python/outline.ts';
import { holds } from '../../support/seeded.ts';

const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));

const codeLike = ['import fake', 'def f():', '#', '(', ']', ' ', 'x = 1'];
const pythonString = fc.oneof(
  textOf(...codeLike, "'", '\\"', '\\\\').map((body) => `"${body}"`),
  textOf(...codeLike, '"', '\n', "\\'").map((body) => `'''${body}'''`),
);
const comment = textOf(...codeLike, '"', "'''", '\\').map((body) => `# ${body}`);

test('Python: whatever a string or a comment holds, the next statement stands alone', () => {
  holds(pythonString, comment, (string, remark) => {
    const lines = logicalLines(`a = f(\n  ${string},  ${remark}\n)\nb = 2\n`);
    expect(lines.slice(1)).toEqual([{ indent: 0, text: 'b = 2' }]);
  });
});

test('Python: comments and blank lines change no definition', () => {
  const lines = ['class A:', '    size = 1', 'def f(a: A):', '    return a.size'];
  const plain = outlineOf(lines.join('\n'), []).definitions;
  holds(comment, fc.nat(lines.length), (remark, at) => {
    const commented = lines.toSpliced(at, 0, '', remark).join('\n');
    expect(outlineOf(commented, []).definitions).toEqual(plain);
  });
});

test('Python: a half-written file does not hide the imports above it', () => {
  const rubbish = textOf(...codeLike, '"', "'''", '\\', '\n', '@', 'from .', 'class ', 'é');
  holds(rubbish, (rest) => {
    const { imports } = outlineOf(`from .price import gross\n${rest}`, ['shop']);
    expect(imports[0]).toEqual({ module: 'shop.price', member: { name: 'gross', as: 'gross' } });
  });
});

test.each([
  ['a.vue', '<script setup lang="ts" generic="T extends Set<1>">\nCODE\n</script>\n'],
  ['a.svelte', '<!-- <script>import "./fake";</script> -->\n<script lang="ts">CODE</script>\n'],
  ['a.astro', '---\nCODE\n---\n'],
])('%s: the imports are those of its script, whatever the markup', (file, frame) => {
  const markup = textOf('<p>', '</p>', '"', "'", '<', '>', '{a}', '\n', '---', 'import "./x"');
  holds(markup, (rest) => {
    const text = frame.replace('CODE', "import Real from './Real';") + rest;
    expect([...componentOutline(ts, file, text).specifiers]).toEqual(['./Real']);
  });
});
