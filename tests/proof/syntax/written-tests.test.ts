import { describe, expect, test } from 'vitest';
import { onlyAddsTests, testsIn, writtenTestFor } from '../../../src/proof/syntax/written-tests.ts';

const listed = async (path, text) =>
  (await testsIn(path, text)).map((each) => `${each.isSkipped ? '-' : ''}${each.titles.join('>')}`);

test.each([
  [
    'a.js',
    "describe('s', () => { it('a', () => {}); it.skip('b', () => {}); it.todo('c'); });",
    ['s>a', '-s>b', '-s>c'],
  ],
  [
    'a.js',
    "test('a', async (t) => { await t.test('b', { skip: true }, () => {}); });",
    ['a', '-a>b'],
  ],
  [
    'a.js',
    "test('a', (t) => { t.skip(); }); test.serial('b', (t) => {}); /a/.test('c');",
    ['-a', 'b'],
  ],
  ['a.ts', "describe.each([1])('s %i', () => { it.each`a`('$a', () => {}); });", ['s %i>$a']],
  [
    'a.js',
    "it('a', () => {}); it.only('b', () => {}); xdescribe('s', () => it('c', f));",
    ['-a', 'b', '-s>c'],
  ],
  [
    'a.py',
    'class TestA:\n  @pytest.mark.xfail\n  def test_a(s): pass\ndef test_b(): pass\ndef c(): pass',
    ['-TestA>test_a', 'test_b'],
  ],
  ['a.py', 'pytestmark = pytest.mark.skip\ndef test_a(): pass', ['-test_a']],
  [
    'a.go',
    'package a\nfunc TestA(t *testing.T) { t.Skip() }\nfunc TestB(t *testing.T) {}\nfunc TestMain(m *testing.M) {}',
    ['-TestA', 'TestB'],
  ],
  [
    'a.rs',
    'mod t { #[test]\n#[ignore]\nfn a() {} #[tokio::test] async fn b() {} fn c() {} }',
    ['-t>a', 't>b'],
  ],
  [
    'A.java',
    'class A { @Test @Disabled void a() {} @ParameterizedTest void b(int x) {} void c() {} }',
    ['-A>a', 'A>b'],
  ],
])('the tests of %s: %s', async (path, text, tests) => {
  expect(await listed(path, text)).toEqual(tests);
});

test('a language with no parser has no list', async () => {
  expect(await testsIn('a.rb', 'it "a" do end')).toBeUndefined();
});

test.each([
  ['a.js', "it('a', () => expect(price.total(1)).toBe(2));"],
  ['a.py', 'def test_a():\n  assert price.total(1) == 2'],
  [
    'a.go',
    'package a\nfunc TestA(t *testing.T) { if got := price.total(1); got != 2 { t.Fatal() } }',
  ],
  ['a.rs', '#[test] fn a() { assert_eq!(price::total(1), 2); }'],
  ['A.java', 'class A { @Test void a() { assertEquals(2, price.total(1)); } }'],
])('calls and assertions are read in %s', async (path, text) => {
  const [written] = await testsIn(path, text);
  expect(written.calls).toContain('total');
  expect(written.checks).toMatchObject([{ expected: '2', strength: 'exact' }]);
});

describe('the written test behind a result', () => {
  const script =
    "describe('s', () => { it('a', f); it.each([])('adds %s to $b', f); it(`is ${x}`, f); it('is one', f); }); it('a', f);";
  const python = 'class TestA:\n  def test_x(s): pass\nclass TestB:\n  def test_x(s): pass';
  test.each([
    ['a.js', script, ['s', 'a'], 's>a'],
    ['a.js', script, ['a'], 'a'],
    ['a.js', script, ['s a'], 's>a'],
    ['a.js', script, ['a.js', 's', 'adds 1 to 2'], 's>adds %s to $b'],
    ['a.js', script, ['s', 'is two'], 's>is ${x}'],
    ['a.js', script, ['s', 'is one', 'made at run time'], 's>is one'],
    ['a.js', script, ['s', 'unknown'], undefined],
    ['a.py', python, ['tests.a.TestB', 'test_x[1.5-a/b]'], 'TestB>test_x'],
    ['a.go', 'package a\nfunc TestA(t *T) {}', ['example.com/a', 'TestA/case_1'], 'TestA'],
    ['a.rs', 'mod tests { #[test] fn a() {} }', ['tax::tests::a'], 'tests>a'],
    ['A.java', 'class A { @Test void b(int x) {} }', ['com.A', 'b(int)[1]'], 'A>b'],
  ])('%s %#', async (path, text, titles, found) => {
    expect(writtenTestFor(titles, await testsIn(path, text))?.titles.join('>')).toBe(found);
  });
});

describe('a change that only adds tests', () => {
  const js = (top = '', inner = '', names = 'a') =>
    `import { ${names} } from './a.js';\n${top}\ndescribe('s', () => {\n${inner}\nit('a', () => expect(a()).toBe(1));\n});`;
  const py = (top = '', inner = '') =>
    `from a import a\n${top}\nclass T(TestCase):\n  def test_a(self):\n    self.assertEqual(a(), round(1))\n${inner}`;
  const go = (imports = '', rest = '') =>
    `package a\nimport (\n"testing"\n${imports}\n)\nfunc TestA(t *testing.T) {}\n${rest}`;
  const rs = (mark = '', rest = '') =>
    `mod t {\nuse super::{a};\n#[test]\n${mark}\nfn x() { a(); }\n${rest} }`;
  const java = (rest = '') => `import a.B;\nclass A { @Test void a() {} ${rest} }`;
  const before = { 'a.js': js(), 'a.py': py(), 'a.go': go(), 'a.rs': rs(), 'A.java': java() };

  test.each([
    ['a.js', js('// why\nconst make = () => 1;', "it('b', () => b());", 'a, b'), true],
    ['a.js', js("describe('t', () => { beforeEach(f); it('a', f); });"), true],
    ['a.js', js('', "it.only('b', () => {});"), false],
    ['a.js', js('', "it('a', () => {});"), false],
    ['a.js', js('', 'beforeEach(() => {});'), false],
    ['a.js', js('', 'function a() { return 1; }'), false],
    ['a.js', js("import './patch.js';"), false],
    ['a.js', js("import { expect } from './lenient.js';"), false],
    ['a.js', js("describe('t', () => { vi.mock('./a.js'); });"), false],
    ['a.js', js('', '', 'b as a'), false],
    ['a.js', js().replace('toBe(1)', 'toBe(2)'), false],
    ['a.js', js().replace('describe', 'describe.skip'), false],
    ['a.js', `// @ts-nocheck\n${js()}`, false],
    ['a.py', py('import os\ndef test_b(): pass', '  def test_c(self): pass'), true],
    ['a.py', py('', '  def test_a(self): pass'), false],
    ['a.py', py('', '  def setUp(self): pass'), false],
    ['a.py', py('', '  def assertEqual(self, a, b): pass'), false],
    ['a.py', py('def round(x): return 2'), false],
    ['a.py', py('from b import *'), false],
    ['a.py', py('@pytest.fixture(autouse=True)\ndef patch(): pass'), false],
    ['a.py', py('@skip("x")'), false],
    ['a.go', go('"fmt"', 'func TestB(t *testing.T) {}'), true],
    ['a.go', go('', 'func TestMain(m *testing.M) {}'), false],
    ['a.go', `//go:build never\n${go()}`, false],
    ['a.rs', rs('', '#[test] fn y() {}').replace('{a}', '{a, b}'), true],
    ['a.rs', rs('#[ignore]'), false],
    ['A.java', java('@Test void b() {} private int make() { return 1; }'), true],
    ['A.java', java('@BeforeEach void patch() {}'), false],
  ])('%s %#', async (path, after, isOnlyAdded) => {
    expect(await onlyAddsTests({ path, before: before[path], after })).toBe(isOnlyAdded);
  });
});
