import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJUnit } from '../../../src/proof/runners/formats/junit.ts';
import { readConsole } from '../../../src/proof/runners/formats/printed.ts';
import { readTap } from '../../../src/proof/runners/formats/tap.ts';
import { project, rowsOf } from '../../support/runners.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const SUREFIRE = `<?xml version="1.0"?><testsuite name="shop.PriceTest">
<testcase name="adds" classname="shop.PriceTest"><flakyFailure message="once"/></testcase>
<testcase name="taxes" classname="shop.PriceTest"><failure message="expected: &lt;2&gt;" type="org.opentest4j.AssertionFailedError"><![CDATA[at <init>]]></failure></testcase>
<testcase name="rounds" classname="shop.PriceTest"><error type="java.lang.NullPointerException"/></testcase>
<testcase name="later" classname="shop.PriceTest"><skipped/></testcase></testsuite>`;

test.each(['target/surefire-reports', 'build/test-results/test'])(
  'a report in %s is found, but only when this run wrote it',
  async (folder) => {
    const source = 'shop/src/test/java/shop/PriceTest.java';
    const box = project({
      'made.xml': SUREFIRE,
      [source]: '',
      [`shop/${folder}/TEST-old.xml`]: SUREFIRE,
    });
    expect(rowsOf(await box.check(`cp made.xml shop/${folder}/TEST-shop.PriceTest.xml`))).toEqual([
      `${source} | shop.PriceTest > adds | passed`,
      `${source} | shop.PriceTest > later | skipped`,
      `${source} | shop.PriceTest > rounds | error`,
      `${source} | shop.PriceTest > taxes | assertion`,
    ]);
    expect((await box.check('true')).report).toBeUndefined();
  },
);

const TAP =
  'TAP version 14\n    ok 1 - child\n    1..1\nok 1 - parent\nnot ok 2 - wrong \\# 2\nnot ok 3 later # TODO\n1..3\n';
const TAP_ROWS = [
  '? | later | skipped',
  '? | parent > child | passed',
  '? | wrong # 2 | assertion',
];

test('a TAP file is read from a configured glob', async () => {
  const result = await project({ made: TAP }).check('mkdir -p out/a; cp made out/a/b.tap', {
    reports: ['out/**/*.tap'],
  });
  expect(rowsOf(result)).toEqual(TAP_ROWS);
  expect(result.report.source).toBe('report');
});

test('TAP on the console is the last resort, and is read though 70 MB follow', async () => {
  const result = await project({ made: TAP }).check(
    "cat made; head -c 70000000 /dev/zero | tr '\\0' x | fold",
  );
  expect(rowsOf(result)).toEqual(TAP_ROWS);
  expect(result.report.source).toBe('console');
});

test("tape's assertions are joined into its tests", () => {
  const lines = [
    '# one',
    'ok 1 a',
    'not ok 2 b',
    '# two',
    'ok 3 c',
    '1..3',
    '# tests 3',
    '# pass  2',
  ];
  expect(readTap(lines)).toMatchObject([
    { titles: ['one'], outcome: 'failed' },
    { titles: ['two'], outcome: 'passed' },
  ]);
});

test.each([
  ['FAILED test_a.py::A::test_b - assert 1', ['A', 'test_b'], 'failed'],
  ['test_a.py::test_b PASSED [100%]', ['test_b'], 'passed'],
  ['    --- SKIP: TestA/b (0.00s)', ['TestA', 'b'], 'skipped'],
  ['test a::b ... ok', ['a', 'b'], 'passed'],
  ['(fail) a > b [1.00ms]', ['a', 'b'], 'failed'],
])('the console line %s is a result', (line, titles, outcome) => {
  expect(readConsole([line])).toMatchObject([[{ titles, outcome }]]);
});

test('output that comes from no runner has no report', () => {
  const lines = fc.array(
    fc.oneof(fc.lorem(), fc.constantFrom('ok', '3 passed', 'FAIL', '# pass 1')),
  );
  holds(lines, (text) => readConsole(text).length === 0);
});

test('any name survives JUnit XML, wherever the text is cut into pieces', () => {
  const escaped = (text) => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  holds(fc.array(fc.string()), fc.nat(200), (names, cut) => {
    const xml = `<testsuite>${names.map((name) => `<testcase name="${escaped(name)}"/>`).join('')}</testsuite>`;
    expect(readJUnit([xml.slice(0, cut), xml.slice(cut)]).map(({ titles }) => titles[0])).toEqual(
      names,
    );
  });
});

test('TAP gives at most one result for a line, whatever the lines are', () => {
  holds(
    soupOf('ok', 'not ok', ' ', '    ', '\n', '# ', 'SKIP', '---', '...', '1..1', 'a'),
    (text) => {
      const lines = text.split('\n');
      return readTap(lines).length <= lines.length;
    },
  );
});
