import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stripClutter } from '../../../src/skills/authoring/factory/clutter.ts';

const CLUTTER = [
  '[Skip to main content](#main)',
  '[Home](/) | [Docs](/docs) | [Blog](/blog)',
  'We use cookies to improve your experience.',
  '<nav>\n<a href="/">Home</a>\n</nav>',
  '<!-- tracking -->',
  'Copy',
  'Was this page helpful?',
  '[← Previous topic](/a)',
  '© 2026 Example Inc.',
  'Copyright 2020-2026 Example, Inc. All rights reserved.',
];
const CONTENT = [
  '# Limits',
  'Copy the key into `&nbsp;` and sign in.',
  '- Sign in',
  '- [Rate limits](/limits)',
  '| [a](/a) | [b](/b) | [c](/c) |',
  '    Copy',
  '<script> is refused in titles.',
  'A hard break  ',
  'We use cookies to store the session ID.',
  'Copyright 2026 must be the first line of each source file.',
  'End each header with: All rights reserved.',
  'Sign in\n-------',
  '<pre>\nCopy\n\n\n<!-- kept -->\n</pre>',
  '    def a(): pass\n\n\n    def b(): pass',
];

test('a heading loses its anchor, and blank lines close up', () => {
  expect(stripClutter('\n## Setup[¶](#setup)\n\n\nCopy\n\nA&nbsp;key.\n')).toBe(
    '## Setup\n\nA key.\n',
  );
});

test('clutter goes; content and code stay byte for byte; a second run changes nothing', () => {
  const code = fc
    .tuple(
      fc.constantFrom('```', '~~~~'),
      fc.array(fc.constantFrom(...CLUTTER, ...CONTENT, '', '\n')),
    )
    .map(([mark, lines]) => [`${mark}html`, ...lines, mark].join('\n'));
  const page = fc.array(fc.oneof(fc.constantFrom(...CLUTTER), fc.constantFrom(...CONTENT), code));
  const property = fc.property(page, fc.constantFrom('\n', '\r\n'), (blocks, end) => {
    const text = (parts) => parts.map((part) => `${part}\n`.replaceAll('\n', end)).join('');
    const cleaned = stripClutter(text(blocks));
    expect(cleaned).toBe(text(blocks.filter((block) => !CLUTTER.includes(block))));
    expect(stripClutter(cleaned)).toBe(cleaned);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
