import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BAD, link, MISMATCH, OPTIONS, places, tsconfig, typedProject } from './fixture.ts';

const half = (type) => `export function half(n: ${type}): number {\n  return Number(n) / 2;\n}\n`;
const usesHalf = (from) => `import { half } from '${from}';\nexport const two = half(4);\n`;

describe.each([
  [5, 'resident'],
  [7, 'resident'],
  [5, 'tsc-files'],
])('TypeScript %i, %s', (version, engine) => {
  const project = (files) => typedProject(version, files, { typeChecker: { engine } });

  test('extends, paths, rootDir and ambient declarations, writing nothing to the project', async () => {
    const box = project({
      'config/base.json': {
        compilerOptions: { ...OPTIONS, noUnusedLocals: true, paths: { '@/*': ['../src/*'] } },
      },
      'tsconfig.json': `// comment\n${JSON.stringify({
        extends: './config/base.json',
        compilerOptions: { rootDir: 'src', outDir: 'dist', incremental: true },
        include: ['src'],
      })}`,
      'src/env.d.ts': 'declare const VERSION: string;\n',
      'src/half.ts': half('number'),
      'src/[id].ts': `${usesHalf('@/half')}${BAD}`,
    });
    const answer = await box.append(
      'src/[id].ts',
      'export const v: number = VERSION;\nconst unused = 1;\n',
    );
    expect(places(answer)).toEqual(['src/[id].ts:4:14 TS2322', 'src/[id].ts:5:7 TS6133']);
    expect(answer.context).toContain(`src/[id].ts:4:14 ${MISMATCH}`);
    expect(box.git('status', '--porcelain', '--ignored')).toBe(
      'M src/[id].ts\n!! .claude/\n!! node_modules/',
    );
  });

  test("a solution with `files: []` gives each file its own project's options", async () => {
    const references = [{ path: './tsconfig.app.json' }, { path: './tsconfig.node.json' }];
    const box = project({
      'tsconfig.json': { files: [], references },
      'tsconfig.app.json': tsconfig({ noEmit: true, jsx: 'preserve' }),
      'tsconfig.node.json': tsconfig(
        { noEmit: true, strict: false },
        { include: ['vite.config.mts'] },
      ),
      'src/App.tsx': 'export {};\n',
      'vite.config.mts': 'export {};\n',
    });
    const untyped = 'export const same = (x) => x;\n';
    expect((await box.edit('vite.config.mts', untyped)).raw).toBeUndefined();
    expect(places(await box.edit('src/App.tsx', untyped))).toEqual(['src/App.tsx:1:22 TS7006']);
  });

  test('a declaration file that only `types` names', async () => {
    const box = project({
      'tsconfig.json': tsconfig({ types: ['./env.d.ts'] }),
      'env.d.ts': 'declare const LIMIT: number;\n',
      'src/main.ts': 'export const limit: number = LIMIT;\n',
    });
    expect(places(await box.edit('env.d.ts', 'declare const LIMIT: string;\n'))).toEqual([
      'src/main.ts:1:14 TS2322',
    ]);
  });

  test('a monorepo whose references were never built', async () => {
    const built = { composite: true, rootDir: 'src', outDir: 'dist' };
    const box = project({
      'tsconfig.json': {
        files: [],
        references: [{ path: 'packages/lib' }, { path: 'packages/app' }],
      },
      'packages/lib/package.json': {
        name: '@shop/lib',
        version: '1.0.0',
        types: 'dist/index.d.ts',
      },
      'packages/lib/tsconfig.json': tsconfig(built),
      'packages/lib/src/index.ts': half('number'),
      'packages/app/tsconfig.json': tsconfig(built, {
        include: ['src'],
        references: [{ path: '../lib' }],
      }),
      'packages/app/src/main.ts': 'export {};\n',
    });
    link(box, 'node_modules/@shop/lib', '../../packages/lib');
    expect((await box.edit('packages/app/src/main.ts', usesHalf('@shop/lib'))).raw).toBeUndefined();
    const answer = await box.edit('packages/lib/src/index.ts', half('string'));
    expect(places(answer)).toEqual(['packages/app/src/main.ts:2:25 TS2345']);
    expect(box.exists('packages/lib/dist')).toBe(false);
  });
});

describe.each([5, 7])('TypeScript %i', (version) => {
  test('a tsconfig under another name, a file reached only by import, and one that nothing includes', async () => {
    const box = typedProject(version, {
      'tsconfig.base.json': { compilerOptions: OPTIONS },
      'tsconfig.test.json': tsconfig({ noUnusedLocals: true }, { include: ['test'] }),
      'src/main.ts': usesHalf('../shared/half'),
      'shared/half.ts': half('number'),
    });
    expect((await box.edit('scripts/loose.ts', BAD)).raw).toBeUndefined();
    expect(places(await box.edit('test/a.ts', 'const a = 1;\nexport {};\n'))).toEqual([
      'test/a.ts:1:7 TS6133',
    ]);
    expect(places(await box.append('shared/half.ts', BAD))).toContain('shared/half.ts:4:14 TS2322');
  });

  test('packages with no root tsconfig break one another through `paths`', async () => {
    const box = typedProject(version, {
      'lib/tsconfig.json': tsconfig(),
      'lib/src/half.ts': half('number'),
      'app/tsconfig.json': tsconfig({ paths: { 'lib/*': ['../lib/src/*'] } }),
      'app/src/main.ts': usesHalf('lib/half'),
    });
    rmSync(box.path('tsconfig.json'));
    expect(places(await box.edit('lib/src/half.ts', half('string')))).toEqual([
      'app/src/main.ts:2:25 TS2345',
    ]);
  });

  test("a file outside its tsconfig's folder gets that tsconfig's options", async () => {
    const box = typedProject(version, {
      'app/tsconfig.json': tsconfig({ noUnusedLocals: true }, { include: ['.', '../shared'] }),
      'app/env.d.ts': 'declare const LIMIT: number;\n',
      'shared/limit.ts': 'export {};\n',
    });
    expect(places(await box.append('shared/limit.ts', 'const a = LIMIT;\n'))).toEqual([
      'shared/limit.ts:2:7 TS6133',
    ]);
  });

  test('an edit of an ambient declaration reaches files that do not import it', async () => {
    const box = typedProject(version, {
      'src/env.d.ts': 'declare const LIMIT: number;\n',
      'src/main.ts': 'export const limit: number = LIMIT;\n',
    });
    const answer = await box.edit('src/env.d.ts', 'declare const LIMIT: string;\n');
    expect(places(answer)).toEqual(['src/main.ts:1:14 TS2322']);
  });

  test('new files, and files that the shell makes, changes or deletes', async () => {
    const box = typedProject(version, { 'src/main.ts': 'export {};\n' });
    expect(places(await box.edit('src/main.ts', usesHalf('./new/half')))).toEqual([
      'src/main.ts:1:22 TS2307',
    ]);
    expect(places(await box.edit('src/new/half.ts', half('number') + BAD))).toEqual([
      'src/new/half.ts:4:14 TS2322',
    ]);

    box.write({
      'src/new/half.ts': half('string'),
      'src/deep/env.d.ts': 'declare const NAME: string;\n',
    });
    expect(places(await box.append('src/main.ts', 'half(NAME);\n'))).toEqual([
      'src/main.ts:2:25 TS2345',
    ]);

    rmSync(box.path('src/new'), { recursive: true });
    expect(places(await box.append('src/main.ts', '\n'))).toEqual(['src/main.ts:1:22 TS2307']);
  });

  test('a changed tsconfig and a newly installed package apply at once', async () => {
    const box = typedProject(version, { 'src/main.ts': 'export {};\n' });
    expect(places(await box.edit('src/main.ts', usesHalf('halves')))).toEqual([
      'src/main.ts:1:22 TS2307',
    ]);
    box.write({ 'node_modules/halves/index.d.ts': 'export function half(n: number): number;\n' });
    expect(places(await box.append('src/main.ts', "half('4');\n"))).toEqual([
      'src/main.ts:3:6 TS2345',
    ]);
    box.write({ 'tsconfig.json': tsconfig({ noUnusedLocals: true }) });
    expect(places(await box.append('src/main.ts', 'const a = 1;\n'))).toContain(
      'src/main.ts:4:7 TS6133',
    );
  });

  test('code that is generated again deep inside a package applies at once', async () => {
    const box = typedProject(version, { 'src/main.ts': 'export {};\n' });
    const generate = (type) =>
      box.write({
        'node_modules/.generated/index.d.ts': `export function half(n: ${type}): number;\n`,
      });
    box.write({ 'node_modules/client/index.d.ts': "export * from '../.generated';\n" });
    generate('number');
    await box.append('src/main.ts', '\n');
    expect((await box.edit('src/main.ts', usesHalf('client'))).raw).toBeUndefined();
    generate('number | string');
    expect((await box.append('src/main.ts', "half('4');\n")).raw).toBeUndefined();
  });

  test('packages in a worktree that is made inside the project break one another', async () => {
    const box = typedProject(version, {
      'lib/tsconfig.json': tsconfig(),
      'lib/src/half.ts': half('number'),
      'app/tsconfig.json': tsconfig(),
      'app/src/main.ts': usesHalf('../../lib/src/half'),
    });
    await box.append('lib/src/half.ts', 'export const one = 1;\n');
    box.git('worktree', 'add', '-q', '.claude/worktrees/w');
    const answer = await box.edit('.claude/worktrees/w/lib/src/half.ts', half('string'));
    expect(places(answer)).toEqual(['.claude/worktrees/w/app/src/main.ts:2:25 TS2345']);
  });

  test('a git checkout is seen, and its errors are not charged', async () => {
    const box = typedProject(version, {
      'src/half.ts': half('number'),
      'src/main.ts': usesHalf('./half'),
    });
    box.git('switch', '-qc', 'feat/other');
    box.write({ 'src/half.ts': half('string') + BAD });
    box.commit('feat: take text');
    box.git('switch', '-q', 'feat/x');
    expect((await box.append('src/main.ts', '// one\n')).raw).toBeUndefined();
    box.git('switch', '-q', 'feat/other');
    expect(places(await box.append('src/main.ts', "half('6');\nhalf(8);\n"))).toEqual([
      'src/main.ts:5:6 TS2345',
    ]);
  });
});

test.each(['resident', 'tsc-files'])(
  'TypeScript 6 is used when the project has it (%s)',
  async (engine) => {
    // Only from version 6 is `strict` the default.
    const files = { 'tsconfig.json': tsconfig({ strict: undefined }), 'src/a.ts': BAD };
    const box = typedProject(6, files, { typeChecker: { engine } });
    expect(places(await box.append('src/a.ts', 'export const same = (x) => x;\n'))).toEqual([
      'src/a.ts:2:22 TS7006',
    ]);
  },
);
