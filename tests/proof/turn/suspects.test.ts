import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suspectPartOf } from '../../../src/proof/turn/suspects.ts';
import { weakenedTests } from '../../../src/proof/turn/weakened-tests.ts';

const FILES = {
  'a.test.js': {
    whole: (tests) => `import {\n  f,\n} from './a.js';\ndescribe('s', () => {\n${tests}});\n`,
    one: (n) => `  it('t${n}', () => {\n    expect(f(${n})).toBe(${n});\n  });\n`,
    edits: [
      ['it(', 'it.skip('],
      ['{\n', '{\n    return;\n'],
      [/toBe\(\d\)/, 'toBeDefined()'],
      [/[\s\S]+/, '  /*\n$&  */\n'],
      [/^(?=.)/gm, '//'],
      [/[\s\S]+/, ''],
    ],
  },
  'test_a.py': {
    whole: (tests) => `from a import f\nclass TestA:\n    """Why."""\n${tests}`,
    one: (n) => `    def test_${n}(self):\n        f(0)\n        assert f(${n}) == ${n}\n`,
    edits: [
      [/^/, '    @pytest.mark.skip\n'],
      ['assert', '# assert'],
      ['==', '>='],
      [/[\s\S]+/, '    """\n$&    """\n'],
      ['def test', 'def _test'],
    ],
  },
};

test('whatever weakens one test among others is still seen in the suspect part', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(FILES)),
    fc.nat(3),
    fc.nat(),
    fc.boolean(),
    async (path, at, choice, grows) => {
      const { whole, one, edits } = FILES[path];
      const tests = [0, 1, 2, 3].map(one);
      const edited = tests.with(at, tests[at].replace(...edits[choice % edits.length]));
      const change = {
        path,
        before: whole(tests.join('')),
        after: whole(edited.join('') + (grows ? one(9) : '')),
      };
      expect(await weakenedTests([suspectPartOf(change, true)], [])).toHaveLength(1);
    },
  );
  await fc.assert(property, { seed: 20261220, numRuns: 200 });
});

test.each(Object.keys(FILES))('a further test in %s needs no parser', (path) => {
  const { whole, one } = FILES[path];
  const change = { path, before: whole(one(1)), after: whole(one(2) + one(1)) };
  expect(suspectPartOf(change, true)).toBeUndefined();
});
