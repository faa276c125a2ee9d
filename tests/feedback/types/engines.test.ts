import { rmSync } from 'node:fs';
import { relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTypeScript, tsconfig, typedProject } from './fixture.ts';

const CONFIGS = {
  'tsconfig.json': { files: [], references: [{ path: 'lib' }, { path: 'app' }] },
  'lib/tsconfig.json': tsconfig(
    { composite: true, outDir: 'dist', noUnusedLocals: true },
    { include: ['*.ts'] },
  ),
  'app/tsconfig.json': tsconfig(
    { noEmit: true },
    { include: ['.', '../shared'], references: [{ path: '../lib' }] },
  ),
  'lib/index.ts': 'export {};\n',
  'app/index.ts': 'export {};\n',
};
/** Each file with the one that it imports. */
const IMPORTS = {
  'lib/b.ts': './a',
  'shared/c.ts': '../lib/b',
  'app/d.ts': '../shared/c',
  'app/e.ts': '../lib/a',
};
const NAMES = ['lib/a.ts', ...Object.keys(IMPORTS)];

const textOf = (name, type) =>
  `${IMPORTS[name] ? `import { v as w } from '${IMPORTS[name]}';` : 'const w = 1;'}
export const v: ${type} = w;
const unused = 1;
`;

function open(version) {
  const box = typedProject(version, {
    ...CONFIGS,
    ...Object.fromEntries(NAMES.map((n) => [n, textOf(n, 'number')])),
  });
  const checker = openTypeScript(box);
  return async ([name, change], [overlaid, type], asked) => {
    if (change === 'delete') rmSync(box.path(name), { force: true });
    else box.write({ [name]: textOf(name, change) });
    checker.refresh();
    const overlay = new Map(
      box.exists(overlaid) ? [[box.path(overlaid), textOf(overlaid, type)]] : [],
    );
    const found = await checker.errorsIn(asked.map(box.path), overlay);
    return found
      .map(
        ({ file, line, column, code }) =>
          `${relative(box.project, file)}:${line}:${column} ${code}`,
      )
      .sort();
  };
}

test('warm TypeScript 5 and 7 agree through any series of changes and overlays', async () => {
  const [five, seven] = [open(5), open(7)];
  const name = fc.constantFrom(...NAMES);
  const type = fc.constantFrom('number', 'string', 'boolean');
  const change = fc.tuple(name, fc.oneof(type, type, type, fc.constant('delete')));
  const steps = fc.sample(fc.tuple(change, fc.tuple(name, type), fc.shuffledSubarray(NAMES)), {
    seed: 4,
    numRuns: 80,
  });
  const codes = new Set();
  for (const step of steps) {
    const expected = await five(...step);
    expect(await seven(...step), JSON.stringify(step)).toEqual(expected);
    for (const error of expected) codes.add(error.slice(-4));
  }
  expect([...codes].sort()).toEqual(['2307', '2322', '6133']);
});
