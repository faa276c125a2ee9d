import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { start, testPackages } from '../../support/sandbox.ts';
import { install, lines, places, typedProject } from '../types/fixture.ts';

const SVELTE = {
  packages: ['svelte', 'svelte-check', '@tsconfig/svelte', '@sveltejs/vite-plugin-svelte'],
  child: 'app/src/lib/Counter.svelte',
  parent: 'app/src/App.svelte',
};

/** `newProp` gives the child a prop that its parent does not pass. */
const STARTERS = {
  'vue-ts': {
    packages: ['vue', 'vue-tsc', '@vue/tsconfig'],
    child: 'app/src/components/HelloWorld.vue',
    parent: 'app/src/App.vue',
    newProp: 'defineProps<{ extra: number }>();',
  },
  'svelte-ts': {
    ...SVELTE,
    newProp: 'let { extra }: { extra: number } = $props();\nconsole.log(() => extra);',
  },
  // JavaScript, under a jsconfig.json.
  svelte: {
    ...SVELTE,
    newProp:
      '/** @type {{ extra: number }} */\nlet { extra } = $props();\nconsole.log(() => extra);',
  },
};

describe.each(Object.keys(STARTERS))("Vite's %s starter", (template) => {
  const { packages, child, parent, newProp } = STARTERS[template];

  async function created() {
    const box = typedProject(6, { 'tsconfig.json': undefined });
    const starter = join(testPackages, 'create-vite/index.js');
    const args = [starter, 'app', '--template', template, '--no-interactive'];
    await start(process.execPath, args, { cwd: box.project, env: box.env });
    install(box, 'vite', '@types/node', ...packages);
    return box;
  }

  test('has no false error', async () => {
    const { stdout } = await (await created()).cli(['typecheck', 'app/src']);
    expect(stdout).toMatch(/^No type errors in [3-9] files/);
  });

  test('has a broken importer named', async () => {
    const box = await created();
    const withoutProps = box.read(child).replace(/defineProps.*/, '');
    const answer = await box.edit(
      child,
      withoutProps.replace('</script>', `${newProp}\n</script>`),
    );
    expect(places(answer).map((place) => place.split(':')[0])).toEqual([parent]);
  });
});

test("SvelteKit's generated route types keep up with the edits", async () => {
  const load = (field) =>
    `import type { PageServerLoad } from './$types';\nexport const load: PageServerLoad = ({ params }) => ({ ${field}: params.id });\n`;
  const page = '<script lang="ts">\nlet { data } = $props();\n</script>\n{data.name}\n';
  const box = typedProject(5, {
    '.gitignore': 'node_modules\n.claude\n.svelte-kit\n',
    'package.json': { type: 'module' },
    'svelte.config.js': 'export default {};\n',
    'tsconfig.json': {
      extends: './.svelte-kit/tsconfig.json',
      compilerOptions: { strict: true, skipLibCheck: true },
    },
    'src/app.html': '%sveltekit.head% %sveltekit.body%',
    'src/routes/+page.svelte': '<p>Home</p>\n',
  });
  install(box, 'svelte', 'svelte-check', '@sveltejs/kit', 'vite');

  expect((await box.edit('src/routes/[id]/+page.server.ts', load('name'))).raw).toBeUndefined();
  expect((await box.edit('src/routes/[id]/+page.svelte', page)).raw).toBeUndefined();
  const renamed = await box.edit('src/routes/[id]/+page.server.ts', load('title'));
  expect(lines(renamed)).toEqual(['src/routes/[id]/+page.svelte:4 TS2339']);
  await box.replace('src/routes/[id]/+page.svelte', 'name', 'title');
  expect((await box.hook('Stop')).raw).toBeUndefined();
});

test("Astro's generated types know a collection as soon as it is defined", async () => {
  const box = typedProject(5, {
    '.gitignore': 'node_modules\n.claude\n.astro\n',
    'package.json': { type: 'module' },
    'tsconfig.json': { extends: 'astro/tsconfigs/strict', include: ['.astro/types.d.ts', '**/*'] },
    'src/pages/index.astro': '<p>Home</p>\n',
    'src/posts.json': [{ id: 'one', title: 'One' }],
  });
  install(box, 'astro', '@astrojs/check');
  const config = `import { defineCollection, z } from 'astro:content';
import { file } from 'astro/loaders';
const posts = defineCollection({ loader: file('src/posts.json'), schema: z.object({ title: z.string() }) });
export const collections = { posts };
`;
  expect(
    (await box.edit('src/content.config.ts', config, { announced: true })).raw,
  ).toBeUndefined();
  const page = `---
import { getCollection } from 'astro:content';
const posts = await getCollection('posts');
---
{posts.map((post) => post.data.title)}
{posts.map((post) => post.data.author)}
`;
  expect(lines(await box.edit('src/pages/index.astro', page))).toEqual([
    'src/pages/index.astro:6 TS2339',
  ]);
});
