import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { pluginRoot } from '../support/sandbox.ts';

/** A folder may import only from folders on earlier lines. */
const LAYERS = [
  ['io'],
  ['client', 'shell', 'slash', 'project'],
  ['config'],
  ['git'],
  ['plans', 'activation', 'typecheck'],
  ['finishing', 'session', 'openspec', 'delivery', 'advisor', 'authoring'],
  ['setup'],
  ['hooks', 'cli'],
];
const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

const sources = readdirSync(join(pluginRoot, 'src'), { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, folder: path.split('/')[0], text: readFileSync(join(pluginRoot, 'src', path), 'utf8') }));

test('imports point one way', () => {
  const wrong = sources.flatMap(({ path, folder, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .map(([, target]) => join(dirname(path), target).split('/')[0])
      .filter(
        (target) =>
          target !== '..' && target !== folder && !(layerOf(target) >= 0 && layerOf(target) < layerOf(folder)),
      )
      .map((target) => `${path} imports ${target}`),
  );
  expect(wrong).toEqual([]);
});

test('only entry points read the environment, print or exit', () => {
  const touching = sources.filter(({ text }) => /process\.(env|exit|argv|stdin|stdout)\b(?!`)|console\./.test(text));
  expect(touching.map(({ path }) => path).sort()).toEqual([
    'cli/main.ts',
    'hooks/runtime/run.ts',
    'typecheck/worker/main.ts',
  ]);
});
