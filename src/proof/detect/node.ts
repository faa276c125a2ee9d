import { join } from 'node:path';
import { foldersUpFrom, isFile, statOf } from '../../io/files.ts';
import { isObject, type JsonObject } from '../../io/json.ts';
import { readJsonc } from '../../io/jsonc.ts';

import type { Commands, Project } from './stack.ts';

const LOCKFILES = {
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'package-lock.json': 'npm',
};
const EXECUTORS: Record<string, string> = {
  npm: 'npx',
  pnpm: 'pnpm exec',
  yarn: 'yarn',
  bun: 'bunx',
};

function objectIn(folder: string, name: string): JsonObject | undefined {
  const value = readJsonc(join(folder, name));
  return isObject(value) ? value : undefined;
}

/** A package of a monorepo has its lockfile further up. */
export function packageManager(root: string): string {
  for (const folder of foldersUpFrom(root)) {
    const field = String(objectIn(folder, 'package.json')?.packageManager);
    const declared = /^(npm|pnpm|yarn|bun)@/.exec(field)?.[1];
    const manager =
      declared ?? Object.entries(LOCKFILES).find(([file]) => isFile(join(folder, file)))?.[1];
    if (manager) return manager;
    if (statOf(join(folder, '.git'))) break;
  }
  return 'npm';
}

/** On a tsconfig that only refers to others, as in Vite's template, plain `tsc` checks nothing and always passes. */
function tscCommand(root: string): string {
  const { files, include, references } = objectIn(root, 'tsconfig.json') ?? {};
  const ownsNothing = (files ?? include) && [files ?? [], include ?? []].flat().length === 0;
  return references && ownsNothing ? 'tsc --build' : 'tsc --noEmit';
}

export function node({ root, has }: Project): Commands | undefined {
  const manifest = objectIn(root, 'package.json');
  if (!manifest) return undefined;
  const scripts = isObject(manifest.scripts) ? manifest.scripts : {};
  const manager = packageManager(root);
  function script(...names: string[]): string | undefined {
    const name = names.find(
      (candidate) => scripts[candidate] && !/no test specified/.test(String(scripts[candidate])),
    );
    // `bun test` would start Bun's own runner instead of the script.
    return name && `${manager} ${name === 'test' && manager !== 'bun' ? '' : 'run '}${name}`;
  }
  const installed = { ...Object(manifest.dependencies), ...Object(manifest.devDependencies) };
  const tool = (name: string, command: string) =>
    name in installed && `${EXECUTORS[manager]} ${command}`;
  return {
    test: script('test', 'test:unit') || tool('vitest', 'vitest run') || tool('jest', 'jest'),
    lint: script('lint') || tool('@biomejs/biome', 'biome check') || tool('eslint', 'eslint .'),
    typecheck:
      script('typecheck', 'type-check', 'check-types', 'check:types', 'types', 'tsc') ||
      (has('tsconfig.json') && `${EXECUTORS[manager]} ${tscCommand(root)}`),
  };
}
