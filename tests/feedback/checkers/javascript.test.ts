import { describe, expect, test } from 'vitest';
import { BAD, OPTIONS, places, processesOf, tsconfig, typedProject } from '../types/fixture.ts';

const WRONG = "/** @type {number} */\nexport const n = 'x';\n";
const PRICE =
  '/**\n * @param {number} net\n * @returns {number}\n */\nexport function gross(net) {\n  return net;\n}\n';
const CART = "import { gross } from './price.js';\nexport const total = gross(1);\n";

const jsconfig = (options = {}) => ({
  'tsconfig.json': undefined,
  'jsconfig.json': { compilerOptions: { ...OPTIONS, ...options }, include: ['src'] },
});

describe.each([5, 7])('TypeScript %i', (version) => {
  test.each([
    ['checkJs in tsconfig.json', { 'tsconfig.json': tsconfig({ checkJs: true, noEmit: true }) }],
    ['checkJs in jsconfig.json', jsconfig({ checkJs: true })],
  ])('%s: a changed comment breaks the importer', async (_, settings) => {
    const box = typedProject(version, {
      ...settings,
      'src/price.js': PRICE + WRONG,
      'src/cart.js': CART,
    });
    const answer = await box.replace(
      'src/price.js',
      '{number} net',
      '{number} net\n * @param {number} rate',
    );
    expect(places(answer)).toEqual(['src/price.js:3:20 TS8024']);
    const changed = await box.edit('src/price.js', PRICE.replaceAll('number', 'string') + WRONG);
    expect(places(changed)).toEqual(['src/cart.js:2:28 TS2345']);
  });

  test('without checkJs, only a file with @ts-check is checked', async () => {
    const box = typedProject(version, { ...jsconfig(), 'src/a.js': '', 'src/b.js': '' });
    expect((await box.edit('src/a.js', WRONG)).raw).toBeUndefined();
    expect(places(await box.edit('src/b.js', `// @ts-check\n${WRONG}`))).toEqual([
      'src/b.js:3:14 TS2322',
    ]);
  });

  test('an edit of jsconfig.json is charged with the errors that it brings out', async () => {
    const box = typedProject(version, {
      ...jsconfig(),
      'src/a.js': WRONG,
      'src/old.js': `// @ts-check\n${WRONG}`,
    });
    const answer = await box.replace('jsconfig.json', '"strict"', '"checkJs": true, "strict"');
    expect(places(answer)).toEqual(['src/a.js:2:14 TS2322']);
    await box.replace('jsconfig.json', '"checkJs": true,', '');
    expect((await box.hook('Stop')).raw).toBeUndefined();
  });

  test('so is an edit of a tsconfig that another extends, and a misspelt option is named', async () => {
    const box = typedProject(version, {
      'tsconfig.base.json': tsconfig({ strict: false }, {}),
      'tsconfig.json': { extends: './tsconfig.base.json', include: ['src'] },
      'src/a.ts': `export const same = (value) => value;\n${BAD}`,
    });
    const answer = await box.replace(
      'tsconfig.base.json',
      '"strict": false',
      '"strict": true, "stict": true',
    );
    expect(places(answer)).toEqual([
      expect.stringMatching(/^tsconfig.base.json:3:\d+ TS502\d/),
      'src/a.ts:1:22 TS7006',
    ]);
  });
});

test('mending a broken tsconfig does not make the old errors new', async () => {
  const box = typedProject(7, { 'tsconfig.json': '{ "include": ', 'src/a.ts': BAD });
  expect((await box.edit('tsconfig.json', JSON.stringify(tsconfig()))).raw).toBeUndefined();
});

test('an edit that breaks the tsconfig is reported', async () => {
  const box = typedProject(7, { 'src/a.ts': BAD });
  expect((await box.edit('tsconfig.json', '{ "include": ')).context).toContain('cannot be used');
});

test.each([
  [
    'CommonJS',
    '/** @param {number} a */\nmodule.exports.f = (a) => a;\n',
    "const { f } = require('./a.js');\nf(1);\n",
    'src/b.js:2:3 TS2345',
  ],
  [
    'a @typedef behind an @import',
    'export {};\n/** @typedef {{ id: number }} Item */\n',
    "/** @import { Item } from './a.js' */\n/** @type {Item} */\nexport const item = { id: 1 };\n",
    'src/b.js:3:23 TS2322',
  ],
])('a change is followed through %s', async (_, a, b, place) => {
  const box = typedProject(5, { ...jsconfig({ checkJs: true }), 'src/a.js': a, 'src/b.js': b });
  expect(places(await box.replace('src/a.js', 'number', 'string'))).toEqual([place]);
});

test('a jsconfig.json that asks for no checks needs no TypeScript', async () => {
  const box = typedProject(undefined, { ...jsconfig(), 'src/a.js': '' });
  expect((await box.edit('src/a.js', WRONG)).raw).toBeUndefined();
  expect(processesOf(box).workers).toEqual([]);
});

test('`workflow typecheck` checks JavaScript under a jsconfig.json', async () => {
  const box = typedProject(5, { ...jsconfig({ checkJs: true }), 'src/a.js': WRONG });
  expect((await box.cli(['typecheck', 'src'])).stdout).toContain('src/a.js:2:14 TS2322');
});
