import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { shared, testPackages } from '../../support/sandbox.ts';
import {
  install,
  lines,
  link,
  places,
  processesOf,
  tsconfig,
  typedProject,
} from '../types/fixture.ts';

const OLD = "const old: number = 'old';";
const WRONG = "const n: number = 'x';";

/** `child` takes a numeric `size`, and `parent` passes it one. Each script starts on line 2. */
const FRAMEWORKS = {
  vue: {
    tool: 'vue-tsc',
    packages: ['vue'],
    child: (script) =>
      `<script setup lang="ts">\n${script}\ndefineProps<{ size: number }>();\n</script>\n<template><p>{{ size }}</p></template>\n`,
    parent: `<script setup lang="ts">\nimport Child from './Child.vue';\nimport { price } from './price';\n</script>\n<template>\n<Child :size="price()" />\n</template>\n`,
    user: "import Child from './Child.vue';\nexport const props: InstanceType<typeof Child>['$props'] = { size: 1 };\n",
    markup: ['{{ size }}', '{{ size.nope }}', 5],
  },
  svelte: {
    tool: 'svelte-check',
    packages: ['svelte'],
    child: (script) =>
      `<script lang="ts">\n${script}\nlet { size }: { size: number } = $props();\n</script>\n<p>{size}</p>\n`,
    parent: `<script lang="ts">\nimport Child from './Child.svelte';\nimport { price } from './price';\n</script>\n\n<Child size={price()} />\n`,
    user: "import Child from './Child.svelte';\nexport const props: import('svelte').ComponentProps<typeof Child> = { size: 1 };\n",
    markup: ['<p>{size}', '<p>{size.nope}', 5],
  },
  astro: {
    tool: '@astrojs/check',
    packages: ['astro'],
    child: (script) =>
      `---\n${script}\ninterface Props { size: number }\n---\n<p>{Astro.props.size}</p>\n`,
    parent: `---\nimport Child from './Child.astro';\nimport { price } from './price';\n---\n\n<Child size={price()} />\n`,
    user: "import Child from './Child.astro';\nexport const props: Parameters<typeof Child>[0] = { size: 1 };\n",
    markup: ['props.size}', 'props.size.nope}', 5],
  },
};

describe.each(Object.keys(FRAMEWORKS))('%s', (kind) => {
  const { tool, packages, child, parent, user, markup } = FRAMEWORKS[kind];
  const [CHILD, PARENT] = [`src/Child.${kind}`, `src/Parent.${kind}`];
  const IMPORT = `export { default } from './Parent.${kind}';\n`;

  function open(version = 5, installed = [tool], cleanUp = undefined) {
    const box = typedProject(
      version,
      {
        'package.json': { type: 'module' },
        'tsconfig.json': tsconfig({ lib: ['ES2022', 'DOM'], jsx: 'preserve' }),
        'src/price.ts': 'export const price = (): number => 1;\n',
        'src/main.ts': 'export {};\n',
        'src/user.ts': user,
        [CHILD]: child(OLD),
        [PARENT]: parent,
      },
      {},
      cleanUp,
    );
    install(box, ...packages, ...installed);
    return box;
  }

  const sharedProject = shared((cleanUp) => open(5, [tool], cleanUp));

  /** The same project each time, as it was committed, with its compiler still running. */
  function warm() {
    const box = sharedProject();
    box.git('reset', '-q', '--hard');
    box.git('clean', '-qfd');
    return box;
  }

  test('a new error is reported at its line, and an old one that moved is not', async () => {
    const answer = await warm().edit(CHILD, child(`${WRONG}\n\n${OLD}`));
    expect(places(answer)).toEqual([`${CHILD}:2:7 TS2322`]);
  });

  test('importing a component is no error', async () => {
    const answer = await warm().edit('src/main.ts', IMPORT);
    expect(answer.raw).toBeUndefined();
  });

  test('an error in markup is reported at its line', async () => {
    const [right, wrong, line] = markup;
    expect(lines(await warm().replace(CHILD, right, wrong))).toEqual([`${CHILD}:${line} TS2339`]);
  });

  test('checking writes nothing in the project', async () => {
    const box = warm();
    await box.edit(CHILD, child(WRONG));
    expect(box.git('status', '--porcelain')).toBe(`M ${CHILD}`);
  });

  test('a changed script breaks a component, and a changed component a script', async () => {
    const box = open(6);
    const fromScript = await box.replace('src/price.ts', 'number => 1', "string => ''");
    expect(lines(fromScript)).toEqual([`${PARENT}:6 TS2322`]);
    const fromComponent = await box.replace(CHILD, 'size: number', 'size: string');
    expect(lines(fromComponent)).toEqual(['src/user.ts:2 TS2322']);
  });

  test('follows files that come and go', async () => {
    const box = warm();
    const early = await box.edit('src/main.ts', `export { late } from './late';\n`);
    expect(lines(early)).toEqual(['src/main.ts:1 TS2307']);
    expect((await box.edit('src/late.ts', 'export const late = 1;\n')).raw).toBeUndefined();
    const added = await box.edit(`src/New.${kind}`, child(WRONG));
    expect(places(added)).toEqual([`src/New.${kind}:2:7 TS2322`]);

    rmSync(box.path(`src/New.${kind}`));
    expect((await box.hook('Stop')).raw).toBeUndefined();
  });

  test('works beside TypeScript 7', async () => {
    const box = open(7);
    const answer = await box.replace(CHILD, 'size: number', 'size: string');
    expect(lines(answer).sort()).toEqual([`${PARENT}:6 TS2322`, 'src/user.ts:2 TS2322']);
  });

  test('`workflow typecheck` lists the errors of components', async () => {
    const { json } = await open().cli(['typecheck', 'src', '--json']);
    expect(json.errors).toMatchObject([{ file: CHILD, line: 2, code: 'TS2322' }]);
    expect(json.checked).toContain(PARENT);
  });

  test('without its tool, an edit starts nothing', async () => {
    const box = open(7, []);
    expect((await box.edit(CHILD, child(WRONG))).raw).toBeUndefined();
    expect(processesOf(box).workers).toEqual([]);
  });

  test('without its tool, an import is no error, nor at a stop', async () => {
    const box = open(7, []);
    const imported = await box.edit('src/main.ts', IMPORT);
    expect([imported.raw, (await box.hook('Stop')).raw]).toEqual([undefined, undefined]);
  });

  test('without its tool, doctor says what to install', async () => {
    expect((await open(7, []).cli(['doctor'])).stdout).toContain(`--save-dev ${tool}`);
  });
});

test('without vue-tsc, an import of a component that does not exist is still an error', async () => {
  const box = typedProject(7, { 'src/main.ts': '' });
  const answer = await box.edit('src/main.ts', "export { default } from './Gone.vue';\n");
  expect(lines(answer)).toEqual(['src/main.ts:1 TS2307']);
});

test("doctor's advice is for the project's package manager", async () => {
  const box = typedProject(5, { 'pnpm-lock.yaml': '', 'src/App.vue': '' });
  expect((await box.cli(['doctor'])).stdout).toContain('pnpm add --save-dev vue-tsc');
});

function svelteProject() {
  const box = typedProject(5, { 'src/Child.svelte': FRAMEWORKS.svelte.child(''), 'src/a.ts': '' });
  install(box, 'svelte');
  return box;
}

test('an older svelte-check, which is one file, works too', async () => {
  const box = svelteProject();
  link(box, 'node_modules/svelte-check', join(testPackages, 'svelte-check-4.3'));
  const answer = await box.edit('src/Child.svelte', FRAMEWORKS.svelte.child(WRONG));
  expect(places(answer)).toEqual(['src/Child.svelte:2:7 TS2322']);
});

test("Svelte's own syntax errors are reported, without a made-up code", async () => {
  const box = svelteProject();
  install(box, 'svelte-check');
  expect(lines(await box.append('src/Child.svelte', '{#if}'))).toEqual([
    'src/Child.svelte:6 error',
  ]);
});

test('a svelte-check that cannot be driven is named, and scripts are still checked', async () => {
  const box = svelteProject();
  box.write({ 'node_modules/svelte-check/package.json': { version: '99.0.0' } });
  expect(places(await box.edit('src/a.ts', WRONG))).toEqual(['src/a.ts:1:7 TS2322']);
  const answer = await box.edit('src/Child.svelte', FRAMEWORKS.svelte.child(WRONG));
  expect(answer.context).toContain('svelte-check is not supported');
});
