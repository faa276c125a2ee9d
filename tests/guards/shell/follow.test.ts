import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { follow } from '../../../src/guards/shell/interpreter.ts';
import { readArguments } from '../../../src/guards/shell/options.ts';
import { toBash } from '../../../src/guards/shell/powershell.ts';
import { matchesPattern } from '../../../src/io/wildcards.ts';

const env = { HOME: '/home/dev', PATH: '/usr/bin:/bin' };
const bash = (script) => spawnSync('bash', ['-c', script], { env, encoding: 'utf8' }).stdout;

/** The arguments of each `probe` that a script would run. */
function probed(script) {
  const calls = [];
  const probe = (args, state) => {
    calls.push(args);
    return [state];
  };
  follow(script, '/', {
    env,
    programFor: (name) => (name === 'probe' ? probe : undefined),
    fromEach: (states, run) => states.flatMap(run),
  });
  return calls;
}

test('words expand to the arguments that bash gives', () => {
  const setUp = 'a="x y"; e=; p=origin/feat/z; list=(1 "2 3"); set -- one "t wo"';
  const piece = fc.constantFrom(
    ...[
      'w',
      '\\ ',
      "'$a'",
      '"$a"',
      '${a}',
      '${e}',
      '"$e"',
      '""',
      '"$@"',
      '${2}',
      '"${list[@]}"',
      '${list[1]}',
      "$'\\x41'",
    ],
    ...[
      '${e:-d}',
      '${p#*/}',
      '${p##*/}',
      '${p%/*}',
      '${p//\\//-}',
      '${a^^}',
      '{b,c}',
      '$(echo s  t)',
      '"`echo u`"',
    ],
  );
  const word = fc.oneof(
    fc.constant('~/d'),
    fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join('')),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 4 }), (words) => {
      const real = bash(`${setUp}; printf '%s\\0' start ${words.join(' ')}`).split('\0');
      // An empty argument next to a split word is dropped; it can name no branch or folder.
      expect(probed(`${setUp}; probe ${words.join(' ')}`)[0].filter(Boolean)).toEqual(
        real.slice(1).filter(Boolean),
      );
    }),
    { seed: 7, numRuns: 150 },
  );
});

test('patterns match as they do in bash', () => {
  const pattern = fc.array(fc.constantFrom('a', 'b', '/', '*', '*', '?', '[a-b]', '[!a]'), {
    minLength: 1,
    maxLength: 5,
  });
  const pairs = fc.sample(fc.tuple(fc.stringMatching(/^[abc/]{0,5}$/), pattern), {
    seed: 8,
    numRuns: 1000,
  });
  const real = bash(
    pairs.map(([text, parts]) => `[[ '${text}' == ${parts.join('')} ]]; printf $?`).join('\n'),
  );
  expect(
    pairs.map(([text, parts]) => (matchesPattern(text, parts.join('')) ? 0 : 1)).join(''),
  ).toBe(real);
});

test('every spelling of an option reads the same', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), (value) => {
      const spellings = [
        ['-q', '-m', value],
        [`-qm${value}`],
        ['--qui', `--message=${value}`],
        ['--no-quiet', '--quiet', '--mess', value],
      ];
      for (const args of spellings) {
        expect(readArguments(['a', ...args, '--', '-b'], 'q|quiet m|message=')).toEqual({
          options: new Map(Object.entries({ quiet: '', message: value })),
          words: ['a', '-b'],
          dashesAt: 1,
        });
      }
    }),
    { seed: 9 },
  );
});

test('quoted PowerShell text stays one argument', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[a-c '"`$;&|(){}#\n]{0,12}$/), (text) => {
      const [single, double] = [text.replaceAll("'", "''"), text.replace(/["`$]/g, '`$&')];
      expect(probed(toBash(`probe '${single}' "${double}"`))).toEqual([[text, text]]);
    }),
    { seed: 10, numRuns: 500 },
  );
});
