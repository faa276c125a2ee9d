import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Checker } from '../../../src/feedback/types/checker.ts';
import { Project } from '../../../src/feedback/types/project/project.ts';
import { loadParser } from '../../../src/feedback/types/project/typescript.ts';
import { pluginRoot } from '../../support/sandbox.ts';
import { tsconfig, typedProject } from './fixture.ts';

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
  const checker = new Checker(
    new Project(loadParser(pluginRoot, pluginRoot), box.project),
    'resident',
    box.base,
  );
  onTestFinished(() => checker.close());
  return async ([name, change], [overlaid, type], asked) => {
    if (change === 'delete') rmSync(box.path(name), { force: true });
    else box.write({ [name]: textOf(name, change) });
    checker.project.refresh();
    const overlay = new Map(
      box.exists(overlaid) ? [[box.path(overlaid), textOf(overlaid, type)]] : [],
    );
    const found = await checker.errorsIn(asked.map(box.path), overlay);
    return [...found.values()].map((errors) =>
      errors.map(({ line, column, code }) => `${line}:${column} ${code}`),
    );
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
    for (const error of expected.flat()) codes.add(error.slice(-4));
  }
  expect([...codes].sort()).toEqual(['2307', '2322', '6133']);
});
