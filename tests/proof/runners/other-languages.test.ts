import { describe, expect, test } from 'vitest';
import { programs, project, rowsOf } from '../../support/runners.ts';

describe.skipIf(!programs.go)('go', () => {
  const module = { 'go.mod': 'module f\n\ngo 1.19\n' };
  const file = (text) => `package f\nimport "testing"\n${text}\n`;

  test("keeps the user's build tags, and leaves `go list` alone", async () => {
    const box = project({
      ...module,
      'a_test.go': `//go:build slow\n\n${file('func TestA(t *testing.T) { t.Fail() }')}`,
    });
    const result = await box.check('go env -w GOFLAGS=-tags=slow && go test $(go list ./...)');
    expect(rowsOf(result)).toEqual(['a_test.go | TestA | assertion']);
  });

  test('a parent is a result only when it alone failed', async () => {
    const box = project({
      ...module,
      'a_test.go': file(`func TestA(t *testing.T) { t.Run("x y", func(t *testing.T) { t.Fail() }) }
func TestB(t *testing.T) { t.Run("z", func(t *testing.T) {}); t.Fail() }
func TestC(t *testing.T) { t.Run("p", func(t *testing.T) { panic("no") }) }`),
    });
    expect(rowsOf(await box.check(`'${programs.go}' test`))).toEqual([
      'a_test.go | TestA > x_y | assertion',
      'a_test.go | TestB > z | passed',
      'a_test.go | TestB | assertion',
      'a_test.go | TestC > p | error',
    ]);
  });

  test("narrows to a file's tests, but never past the command's own -run", async () => {
    const box = project({
      ...module,
      'a_test.go': file('func TestA(t *testing.T) {}'),
      'b_test.go': file('func TestB(t *testing.T) {}'),
    });
    const only = ['a_test.go'];
    expect(rowsOf(await box.check('go test ./...', { only }))).toEqual([
      'a_test.go | TestA | passed',
    ]);
    expect(rowsOf(await box.check('go test -run B', { only }))).toEqual([
      'b_test.go | TestB | passed',
    ]);
  });

  test('a test that hangs has timed out', async () => {
    const box = project({
      ...module,
      'a_test.go': file('import "time"\nfunc TestA(t *testing.T) { time.Sleep(time.Hour) }'),
    });
    expect(rowsOf(await box.check('go test -timeout 1s'))).toEqual(['a_test.go | TestA | timeout']);
  });
});

test.skipIf(!programs.cargo)(
  "cargo finds the files of a workspace's unit and doc tests",
  async () => {
    const box = project({
      'Cargo.toml': '[workspace]\nmembers = ["one"]\n',
      'one/Cargo.toml': '[package]\nname = "one"\nversion = "0.1.0"\n',
      'one/src/lib.rs': 'mod price;\n/// ```\n/// assert!(true);\n/// ```\npub fn f() {}\n',
      'one/src/price.rs': '#[cfg(test)]\nmod tests {\n#[test]\n#[should_panic]\nfn calm() {}\n}\n',
    });
    expect(rowsOf(await box.check('cargo test --offline -- --nocapture'))).toEqual([
      'one/src/lib.rs | f (doc) | passed',
      'one/src/price.rs | price > tests > calm | assertion',
    ]);
  },
);

describe('Python', () => {
  test('unittest has a result for each subtest, and none for a class that failed to set up', async () => {
    const box = project({
      'test_a.py': `import unittest
class A(unittest.TestCase):
    def test_each(self):
        for n in (1, 2):
            with self.subTest(n=n): self.assertEqual(n, 1)
class B(unittest.TestCase):
    @classmethod
    def setUpClass(cls): raise OSError()
    def test_never(self): pass
`,
    });
    expect(rowsOf(await box.check('python3 -m unittest'))).toEqual([
      'test_a.py did not load',
      'test_a.py | A > test_each > (n=1) | passed',
      'test_a.py | A > test_each > (n=2) | assertion',
    ]);
  });

  test("the project's own sitecustomize still runs", async () => {
    const box = project({ 'lib/sitecustomize.py': 'print("mine")\n' });
    expect((await box.check('PYTHONPATH=lib python3 -c pass')).output).toBe('mine');
  });

  test.skipIf(!programs.pytest)(
    'pytest names classes and parameters, and not what a test runs',
    async () => {
      const box = project({
        'inner.py': 'def test_inner(): pass\n',
        'test_a.py': `import pytest, subprocess, sys
class TestA:
    @pytest.mark.parametrize("x", ["a::b"])
    def test_each(self, x): subprocess.run([sys.executable, "-m", "pytest", "inner.py"], check=True)
@pytest.mark.xfail
def test_known(): assert False
def test_raises():
    with pytest.raises(OSError): pass
`,
      });
      expect(rowsOf(await box.check('python3 -m pytest', { only: ['test_a.py'] }))).toEqual([
        'test_a.py | TestA > test_each[a::b] | passed',
        'test_a.py | test_known | skipped',
        'test_a.py | test_raises | assertion',
      ]);
    },
  );

  test.skipIf(!programs.pytest)('a broken conftest is a load failure of its folder', async () => {
    const box = project({ 'tests/conftest.py': 'import gone\n' });
    expect(rowsOf(await box.check('python3 -m pytest tests'))).toEqual(['tests did not load']);
  });
});
