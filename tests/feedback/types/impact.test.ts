import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesAffected } from '../../../src/feedback/checkers/typescript/project/impact.ts';
import { Project } from '../../../src/feedback/checkers/typescript/project/project.ts';
import { loadParser } from '../../../src/feedback/checkers/typescript/project/typescript.ts';
import { pluginRoot } from '../../support/sandbox.ts';
import { openTypeScript, typedProject } from './fixture.ts';

const ts = loadParser(pluginRoot, pluginRoot);

function open(files) {
  const box = typedProject(5, files);
  const project = new Project(ts, box.project);
  function affectedBy(name, text) {
    const before = box.read(name);
    box.write({ [name]: text });
    project.refresh();
    const others = filesAffected(project, box.path(name), before).filter(
      (file) => file !== box.path(name),
    );
    return others.map((file) => file.slice(box.path('src').length + 1)).sort();
  }
  return { box, project, affectedBy };
}

const LIBRARY = `type Id = number;
export function typed(id: Id): string { return 'one'; }
export function inferred() { return 1; }
export default class Store { size: number = 0; constructor() { this.size = 2; } }
`;

test.each([
  ['a body under a written type', "'one'", "'two'", []],
  ['a constructor body', 'size = 2', 'size = 3', []],
  ['a comment', 'type Id', '// note\ntype Id', []],
  ['a new export', 'type Id', 'export const fresh = 1;\ntype Id', ['whole.ts']],
  ['a body whose type is inferred', 'return 1', 'return true', ['far.ts', 'near.ts', 'whole.ts']],
  [
    'a private type in a signature',
    'Id = number',
    'Id = string',
    ['barrel.ts', 'member.ts', 'whole.ts'],
  ],
  ['the default export', 'size: number', 'size: 0 | 2', ['store.ts', 'whole.ts']],
])('a change to %s reaches only the files that use it', (_, from, to, expected) => {
  const { affectedBy } = open({
    'src/lib.ts': LIBRARY,
    'src/near.ts': "import { inferred as get } from './lib';\nexport const value = get();\n",
    'src/far.ts': "import { value } from './near';\nvalue.toFixed();\n",
    'src/barrel.ts': "export * as lib from './lib';\nexport { typed } from './lib';\n",
    'src/member.ts': "import { lib } from './barrel';\nlib.typed(1);\n",
    'src/whole.ts': "import * as lib from './lib';\nObject.keys(lib);\n",
    'src/store.ts': "import Store from './lib';\nnew Store();\n",
  });
  expect(affectedBy('src/lib.ts', LIBRARY.replace(from, to))).toEqual(expected);
});

/** Each exports a `v` of the given type. */
const SOURCES = [
  (type) => `export const v: ${type} = null!;`,
  (type) => `type T = ${type};\nfunction get(): T { return null!; }\nexport const v = get();`,
  (type) => `function get() { return null! as ${type}; }\nconst w = get();\nexport { w as v };`,
  (type) =>
    `class C { p; constructor() { this.p = null! as ${type}; } }\nexport const { p: v } = new C();`,
  (type) => `function f() {}\nf.p = null! as ${type};\nexport const v = f.p;`,
  (type) =>
    `declare const u: number | string;\nif (typeof u !== '${type}') throw 0;\nexport const v = u;`,
  (type) => `declare global { interface G { p: ${type} } }\nexport declare const v: G['p'];`,
  (type) => `namespace N { export declare const p: ${type}; }\nexport import v = N.p;`,
  (type) => `declare const v: ${type};\nexport type { v };`,
  (type) => `export declare const renamed: ${type};`,
  () => '',
];

/** Each passes on the `v` of another module. */
const RELAYS = [
  (from) => `export * from '${from}';`,
  (from) => `export { v } from '${from}';`,
  (from) => `import { v as w } from '${from}';\nexport const v = (() => w)();`,
  (from) => `import * as all from '${from}';\nexport const v = all.v;`,
  (from) => `import * as all from '${from}';\nexport const { v } = all;`,
  (from) => `import * as all from '${from}';\nexport const v = all['v'];`,
  (from) => `import type * as all from '${from}';\nexport declare const v: typeof all.v;`,
  (from) => `export declare const v: typeof import('${from}').v;`,
  (from) => `export const { v } = await import('${from}');`,
  (from) => `import { v as w } from '${from}';\nexport function v(): number { return w; }`,
];

test('every file whose errors change is among those found', async () => {
  const names = ['source', 'first', 'second', 'user', 'global-user'].map(
    (name) => `src/${name}.ts`,
  );
  const { box, project, affectedBy } = open({
    'src/user.ts': "import { v } from './second';\nexport const n: number = v;\n",
    'src/global-user.ts': "export const n: G['p'] = 1;\n",
  });
  const checker = openTypeScript(box);
  async function errors() {
    checker.refresh();
    const found = await checker.errorsIn(names.map(box.path), new Map());
    return names.map((name) => found.filter(({ file }) => file === box.path(name)));
  }
  const source = fc
    .tuple(fc.constantFrom(...SOURCES), fc.constantFrom('number', 'string'))
    .map(([of, type]) => of(type));
  const relay = fc.constantFrom(...RELAYS);
  let breakages = 0;
  await fc.assert(
    fc.asyncProperty(source, source, relay, relay, async (before, after, first, second) => {
      box.write({
        [names[0]]: before,
        [names[1]]: first('./source'),
        [names[2]]: second('./first'),
      });
      project.refresh();
      const earlier = await errors();
      const affected = affectedBy(names[0], after).map((name) => `src/${name}`);
      const later = await errors();
      const changed = names.filter(
        (_, index) => index > 0 && JSON.stringify(earlier[index]) !== JSON.stringify(later[index]),
      );
      breakages += changed.length;
      expect(affected).toEqual(expect.arrayContaining(changed));
    }),
    { seed: 4, numRuns: 200 },
  );
  expect(breakages).toBeGreaterThan(100);
});
