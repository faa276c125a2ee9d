/**
 * Generated projects of one shape: each unit is a module and a view, and every view uses one shared
 * view.
 */
const UNITS = 120;

export interface Sample {
  name: string;
  packages: string[];
  /** The tool's own command: a script below node_modules, and its arguments. */
  command: string[];
  settings: Record<string, object>;
  files: Record<string, string>;
  /** Each puts one error in `faulty`. */
  edits: Record<'local' | 'signature', { file: string; from: string; to: string; faulty: string }>;
}

const forUnits = (files: (unit: number) => Record<string, string>): Record<string, string> =>
  Object.assign({}, ...Array.from({ length: UNITS }, (_, unit) => files(unit)));

const compilerOptions = {
  strict: true,
  target: 'ES2022',
  module: 'ESNext',
  moduleResolution: 'Bundler',
  jsx: 'preserve',
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

const typedModule = (
  unit: number,
) => `export interface Item { id: number; name: string; price: number }
export const items: Item[] = [{ id: ${unit}, name: 'item', price: 2 }];
export function total(list: Item[]): number {
  return list.filter((item) => item.price > 0).reduce((sum, item) => sum + item.price, 0);
}
`;

const viewScript = (unit: number, ending: string) => `import Badge from './Badge.${ending}';
import { items, total } from './store${unit}';
const sum = total(items);
const names = items.map((item) => item.name.toUpperCase());`;

const BADGE_SCRIPT = 'const limit: number = 99;';

function components(ending: string, badge: string, view: (script: string) => string) {
  const shared = `src/Badge.${ending}`;
  const units = forUnits((unit) => ({
    [`src/store${unit}.ts`]: typedModule(unit),
    [`src/View${unit}.${ending}`]: view(viewScript(unit, ending)),
  }));
  return {
    settings: { 'tsconfig.json': { compilerOptions, include: ['src'] } },
    files: { ...units, [shared]: badge },
    edits: {
      local: { file: shared, from: '= 99', to: "= 'x'", faulty: shared },
      signature: {
        file: 'src/store7.ts',
        from: 'Item[])',
        to: 'Item[], rate: number)',
        faulty: `src/View7.${ending}`,
      },
    },
  };
}

const vue: Sample = {
  name: 'vue',
  packages: ['vue-tsc', 'vue', 'typescript'],
  command: ['vue-tsc/bin/vue-tsc.js', '--noEmit'],
  ...components(
    'vue',
    `<script setup lang="ts">\n${BADGE_SCRIPT}\ndefineProps<{ count: number }>();\n</script>\n<template><b>{{ Math.min(count, limit) }}</b></template>\n`,
    (script) =>
      `<script setup lang="ts">\n${script}\n</script>\n<template><ul><li v-for="name in names" :key="name">{{ name }}</li></ul><Badge :count="sum" /></template>\n`,
  ),
};

const svelte: Sample = {
  name: 'svelte',
  packages: ['svelte-check', 'svelte', 'typescript'],
  command: ['svelte-check/bin/svelte-check', '--tsconfig', 'tsconfig.json'],
  ...components(
    'svelte',
    `<script lang="ts">\n${BADGE_SCRIPT}\nlet { count }: { count: number } = $props();\n</script>\n<b>{Math.min(count, limit)}</b>\n`,
    (script) =>
      `<script lang="ts">\n${script}\n</script>\n<ul>{#each names as name}<li>{name}</li>{/each}</ul><Badge count={sum} />\n`,
  ),
};

const astro: Sample = {
  name: 'astro',
  packages: ['@astrojs/check', 'astro', 'typescript'],
  command: ['@astrojs/check/bin/astro-check.js'],
  ...components(
    'astro',
    `---\n${BADGE_SCRIPT}\ninterface Props { count: number }\n---\n<b>{Math.min(Astro.props.count, limit)}</b>\n`,
    (script) =>
      `---\n${script}\n---\n<ul>{names.map((name) => <li>{name}</li>)}</ul><Badge count={sum} />\n`,
  ),
};

const javascript: Sample = {
  name: 'javascript',
  packages: ['typescript'],
  command: ['typescript/bin/tsc', '--project', 'jsconfig.json'],
  settings: {
    'jsconfig.json': { compilerOptions: { ...compilerOptions, checkJs: true }, include: ['src'] },
  },
  files: {
    'src/badge.js': `/**\n * @param {number} count\n * @returns {string}\n */\nexport function badge(count) {\n  /** @type {number} */\n  const limit = 99;\n  return String(Math.min(count, limit));\n}\n`,
    ...forUnits((unit) => ({
      [`src/store${unit}.js`]: `/** @typedef {{ id: number, name: string, price: number }} Item */\n/** @type {Item[]} */\nexport const items = [{ id: ${unit}, name: 'item', price: 2 }];\n/** @param {Item[]} list */\nexport const total = (list) => list.reduce((sum, item) => sum + item.price, 0);\n`,
      [`src/view${unit}.js`]: `import { badge } from './badge.js';\nimport { items, total } from './store${unit}.js';\nexport const view = () => items.map((item) => item.name.toUpperCase()).join() + badge(total(items));\n`,
    })),
  },
  edits: {
    local: { file: 'src/badge.js', from: '= 99', to: "= 'x'", faulty: 'src/badge.js' },
    signature: {
      file: 'src/store7.js',
      from: 'list */\nexport const total = (list)',
      to: 'list\n@param {number} rate */\nexport const total = (list, rate)',
      faulty: 'src/view7.js',
    },
  },
};

const python = (tool: string): Sample => ({
  name: tool,
  packages: [tool],
  command: [`${tool}/index.js`],
  settings: { 'pyrightconfig.json': { include: ['src'], typeCheckingMode: 'standard' } },
  files: {
    'src/badge.py':
      'def badge(count: int) -> str:\n    limit: int = 99\n    return f"{count}/{limit}"\n',
    ...forUnits((unit) => ({
      [`src/store${unit}.py`]: `from dataclasses import dataclass\n\n@dataclass\nclass Item:\n    id: int\n    name: str\n    price: int\n\nitems = [Item(${unit}, "item", 2)]\n\ndef total(found: list[Item]) -> int:\n    return sum(item.price for item in found if item.price > 0)\n`,
      [`src/view${unit}.py`]: `from badge import badge\nfrom store${unit} import items, total\n\ndef view() -> str:\n    names = sorted(item.name.upper() for item in items)\n    return ", ".join(names) + badge(total(items))\n`,
    })),
  },
  edits: {
    local: { file: 'src/badge.py', from: '= 99', to: '= "x"', faulty: 'src/badge.py' },
    signature: {
      file: 'src/store7.py',
      from: 'list[Item])',
      to: 'list[Item], rate: int)',
      faulty: 'src/view7.py',
    },
  },
});

export const SAMPLES = [vue, svelte, astro, javascript, python('pyright'), python('basedpyright')];
