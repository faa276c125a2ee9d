import { describe, expect, test } from 'vitest';
import { programs, project, rowsOf } from '../../support/runners.ts';

/** In every project, `a` has a test of each outcome, `b` passes, and `c` cannot be loaded. */
function inJavaScript(
  head,
  { equal = 'assert.equal(1, 2)', type = 'module', argument = '', end = '' } = {},
) {
  const declare = (name, body, how = 'test') =>
    `${how}('${name}', async (${argument}) => { ${body}; ${end} });\n`;
  return {
    files: {
      'package.json': { type },
      'test/a.test.js':
        head +
        declare('differs', equal) +
        declare('throws', 'null.length') +
        declare('waits', '', 'test.skip') +
        declare('holds', ''),
      'test/b.test.js': head + declare('other', ''),
    },
    broken: {
      'test/c.test.js': `${head}${type === 'module' ? "import './gone.js'" : "require('./gone.js')"};\n`,
    },
    paths: ['test/a.test.js', 'test/b.test.js', 'test/c.test.js'],
    title: (name) => name,
  };
}

const python = (head, declare, title) => ({
  files: {
    'test_a.py':
      head +
      declare('differs', 'assert 1 == 2') +
      declare('throws', 'None.length') +
      declare('waits', 'raise unittest.SkipTest("")') +
      declare('holds', 'pass'),
    'test_b.py': head + declare('other', 'pass'),
  },
  broken: { 'test_c.py': 'import gone\n' },
  paths: ['test_a.py', 'test_b.py', 'test_c.py'],
  title,
});

const goTest = (name, body) => `func Test_${name}(t *testing.T) { ${body} }\n`;
const rustTest = (name, body, more = '') => `#[test]\n${more}fn ${name}() { ${body} }\n`;
const rust = {
  files: {
    'Cargo.toml': '[package]\nname = "f"\nversion = "0.1.0"\nedition = "2021"\n',
    'src/lib.rs': '',
    'tests/a.rs':
      rustTest('differs', 'assert_eq!(1, 2);') +
      rustTest('throws', '"x".parse::<u8>().unwrap();') +
      rustTest('waits', '', '#[ignore]\n') +
      rustTest('holds', ''),
    'tests/b.rs': rustTest('other', ''),
  },
  broken: { 'tests/c.rs': 'use f::gone;\n' },
  paths: ['tests/a.rs', 'tests/b.rs', ''],
  title: (name) => name,
  stopsAtLoadFailure: true,
};
const importing = (what, from) =>
  `import assert from 'node:assert';\nimport ${what} from '${from}';\n`;
const requiring = "const assert = require('node:assert');\n";
const expectation = 'expect(1).toBe(2)';

// `check` stops at the first failure and has a quiet reporter, where the runner can. `onlyB` selects that file.
/**
 * `check` runs the whole project, `onlyB` only the second file, and `watch` is the same in watch mode.
 * `paths` are the three files as the runner names them, and '' where it cannot name one.
 * `stopsAtLoadFailure` is for a runner that runs no test once a file has failed to load.
 */
const RUNNERS = {
  node: {
    ...inJavaScript(importing('test', 'node:test')),
    check: 'node --test --test-reporter=dot',
    onlyB: 'node --test test/b.test.js',
    watch: 'node --test --watch',
  },
  vitest: {
    ...inJavaScript(importing('{ expect, test }', 'vitest'), { equal: expectation }),
    check: 'vitest run --bail 1 --reporter=dot',
    onlyB: 'vitest b.test',
    watch: 'vitest --watch',
  },
  jest: {
    ...inJavaScript('', { equal: expectation, type: 'commonjs' }),
    check: 'NODE_OPTIONS=--no-warnings jest --bail -i',
    onlyB: 'jest b.test',
    watch: 'jest --watch -i',
  },
  mocha: {
    ...inJavaScript(`${requiring}const test = it;\n`, { type: 'commonjs' }),
    check: 'mocha --bail -R dot',
    onlyB: 'mocha test/b.test.js',
    watch: 'mocha -w',
  },
  ava: {
    ...inJavaScript(importing('test', 'ava'), {
      equal: 't.is(1, 2)',
      argument: 't',
      end: 't.pass()',
    }),
    check: 'ava --fail-fast --tap',
    onlyB: 'ava test/b.test.js',
    watch: 'ava --watch',
  },
  tape: {
    ...inJavaScript("const test = require('tape');\n", {
      equal: 't.equal(1, 2)',
      argument: 't',
      type: 'commonjs',
    }),
    paths: ['test/a.test.js', 'test/b.test.js', ''],
    stopsAtLoadFailure: true,
    check: "tape 'test/*.js'",
    onlyB: 'node test/b.test.js',
  },
  bun: {
    ...inJavaScript(importing('{ expect, test }', 'bun:test'), { equal: expectation }),
    check: `'${programs.bun}' test --bail --dots`,
    onlyB: 'bun test b.test',
    watch: 'bun test --watch',
  },
  pytest: {
    ...python(
      'import unittest\n',
      (name, body) => `def test_${name}():\n    ${body}\n`,
      (name) => `test_${name}`,
    ),
    installed: programs.pytest,
    check: 'PYTHONPATH=. python3 -m pytest -x -qq -ra',
    onlyB: 'python3 -m pytest test_b.py',
  },
  unittest: {
    ...python(
      'import unittest\nclass F(unittest.TestCase):\n',
      (name, body) => `    def test_${name}(self):\n        ${body}\n`,
      (name) => `F > test_${name}`,
    ),
    check: 'python3 -m unittest -f',
    onlyB: 'python3 -m unittest test_b',
  },
  go: {
    installed: programs.go,
    files: {
      'go.mod': 'module f\n\ngo 1.19\n',
      'a/a_test.go': `package a\nimport "testing"\n${goTest('differs', 't.Error("1 is not 2")')}${goTest('throws', 'panic("no")')}${goTest('waits', 't.Skip()')}${goTest('holds', 'print("no newline")')}`,
      'b/b_test.go': `package b\nimport "testing"\n${goTest('other', '')}`,
    },
    broken: { 'c/c_test.go': `package c\nimport "testing"\n${goTest('gone', 'gone()')}` },
    paths: ['a/a_test.go', 'b/b_test.go', 'c'],
    title: (name) => `Test_${name}`,
    check: 'go test -failfast -vet off ./...',
    onlyB: 'go test ./b',
  },
  cargo: {
    ...rust,
    installed: programs.cargo,
    check: 'cargo test -q --offline',
    onlyB: 'cargo test --offline --test b',
  },
  nextest: {
    ...rust,
    installed: programs.nextest,
    check: 'cargo nextest run --offline',
    onlyB: 'cargo nextest run --offline --test b',
  },
};

describe.each(Object.entries(RUNNERS))('%s', (_, runner) => {
  const { files, broken, paths, title, check, onlyB, watch, installed = true } = runner;
  const [a, b, c] = paths;
  const real = test.skipIf(!installed);
  const ofB = `${b} | ${title('other')} | passed`;
  const all = [
    `${a} | ${title('differs')} | assertion`,
    `${a} | ${title('holds')} | passed`,
    `${a} | ${title('throws')} | error`,
    `${a} | ${title('waits')} | skipped`,
    ofB,
  ];

  real('reports every test, and shows only those that failed', async () => {
    const result = await project(files).check(check);
    expect(rowsOf(result), result.output).toEqual(all);
    expect(result).toMatchObject({ passed: false, tests: { passed: 2, failed: 2, skipped: 1 } });
    expect(result.report.source).toBe('report');
    expect(result.output).toMatch(/FAIL .*differs\n.*2/s);
    expect(result.output).not.toMatch(/holds|other/);
  });

  real('a file that cannot be loaded is no failed test', async () => {
    const result = await project({ ...files, ...broken }).check(check);
    const others = runner.stopsAtLoadFailure ? [] : all;
    expect(rowsOf(result), result.output).toEqual([...others, `${c} did not load`].sort());
    expect(result.report.loadFailures[0].message).toContain('gone');
  });

  real('runs only the wanted files', async () => {
    const result = await project(files).check(check, { only: [b, 'missing.test.js'] });
    expect(rowsOf(result), result.output).toEqual([ofB]);
    expect(result.passed).toBe(true);
  });

  real('never runs a wanted file that the command leaves out, and passes with none', async () => {
    const result = await project(files).check(onlyB, { only: [a] });
    expect(
      rowsOf(result).filter((row) => row !== ofB),
      result.output,
    ).toEqual([]);
    expect(result.passed, result.output).toBe(true);
  });

  if (watch)
    real('runs once in watch mode', async () => {
      const result = await project(files).check(watch, { timeoutSeconds: 60 });
      expect(result.ending, result.output).toMatch(/^exit code/);
      expect(rowsOf(result)).toEqual(all);
    });
});
