import { join } from 'node:path';
import { isFile, readText } from '../../../io/files.ts';
import type { Generator } from '../components/generator.ts';

const OUTPUT = '.astro';
const CONFIG_NAMES = ['src/content.config', 'src/content/config'].flatMap((name) =>
  ['ts', 'mts', 'js', 'mjs'].map((ending) => `${name}.${ending}`),
);

/** `astro sync` runs the collections' loaders, and any but Astro's own may use the network. */
const readsOnlyFiles = (config: string): boolean =>
  !/\bfetch\b|\b(from|import)\s*\(?['"](?!astro[:/'"]|zod\b)/.test(config);

/** Astro's types name the content collections. */
export const contentTypes: Generator = {
  package: 'astro',
  command: 'astro',
  output: OUTPUT,
  types: OUTPUT,
  isDue({ file }, root) {
    const config = CONFIG_NAMES.map((name) => join(root, name)).find(isFile);
    if (!config || !readsOnlyFiles(readText(config) ?? '')) return false;
    return file === config || !isFile(join(root, OUTPUT, 'types.d.ts'));
  },
};
