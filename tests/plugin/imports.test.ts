import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { pluginRoot } from '../support/sandbox.ts';

/** Lowest first. A folder imports from its own layer or a lower one. */
const LAYERS = [
  ['client', 'io'],
  ['config'],
  ['git'],
  ['skills', 'feedback', 'guards'],
  ['proof'],
  ['work'],
  ['delivery', 'doctor'],
  ['cli', 'hooks', 'view'],
];

const folderOf = (path) => path.split('/')[0];
const layerOf = (path) => LAYERS.findIndex((layer) => layer.includes(folderOf(path)));

function readSource(path) {
  const text = readFileSync(join(pluginRoot, 'src', path), 'utf8');
  const imports = [...text.matchAll(/(?:from |import\(\s*)'(\.[^']+)'/g)]
    .map(([, target]) => join(dirname(path), target))
    .filter((target) => !target.startsWith('..'));
  return { path, text, imports };
}

const sources = readdirSync(join(pluginRoot, 'src'), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map(readSource);

test('every source file is in a folder of the layout', () => {
  expect(sources.map(({ path }) => path).filter((path) => layerOf(path) < 0)).toEqual([]);
});

test('no folder imports from a layer above its own', () => {
  const upward = sources.flatMap(({ path, imports }) =>
    imports.filter((target) => layerOf(target) > layerOf(path)).map((to) => `${path} → ${to}`),
  );
  expect(upward).toEqual([]);
});

test('no two folders import each other', () => {
  const edges = new Set(
    sources.flatMap(({ path, imports }) =>
      imports.map((to) => `${folderOf(path)} ${folderOf(to)}`),
    ),
  );
  const mutual = [...edges].filter((edge) => {
    const [from, to] = edge.split(' ');
    return from !== to && edges.has(`${to} ${from}`);
  });
  expect(mutual).toEqual([]);
});

test('scripts do not import benchmarks, which import them', () => {
  const folder = join(pluginRoot, 'scripts');
  const importing = readdirSync(folder).filter((name) =>
    readFileSync(join(folder, name), 'utf8').includes("from '../bench/"),
  );
  expect(importing).toEqual([]);
});

test('no file imports itself through others, even for a type', () => {
  const importsOf = new Map(sources.map(({ path, imports }) => [path, imports]));
  const finished = new Set();
  const cycles = [];
  function visit(path, trail) {
    if (trail.includes(path)) return cycles.push([...trail.slice(trail.indexOf(path)), path]);
    if (finished.has(path)) return;
    for (const target of importsOf.get(path) ?? []) visit(target, [...trail, path]);
    finished.add(path);
  }
  for (const { path } of sources) visit(path, []);
  expect(cycles).toEqual([]);
});

test('only entry points read the environment, print or exit', () => {
  // `$g.process` is in text that is written into the user's code.
  const touchesProcess = /(?<!\$g\.)process\.(env|exit|argv|stdin|stdout)\b(?!`)|console\./;
  const touching = sources.filter(({ text }) => touchesProcess.test(text));
  expect(touching.map(({ path }) => path).sort()).toEqual([
    'cli/terminal.ts',
    'feedback/types/worker/main.ts',
    'hooks/runtime/run.ts',
    'proof/runners/wrapped/main.ts',
  ]);
});
