import { dirname, extname } from 'node:path';
import { findPackage } from '../../types/scope.ts';
import { manifestIn } from '../programs.ts';

export interface Framework {
  name: 'Astro' | 'Vue' | 'Svelte';
  extension: string;
  /** The package that checks its components, and the oldest version that can be driven. */
  tool: string;
  oldest: string;
}

/**
 * Astro comes first: it hosts the components of the others, so the scripts beside them are its own.
 */
export const FRAMEWORKS: Framework[] = [
  { name: 'Astro', extension: '.astro', tool: '@astrojs/check', oldest: '0.9' },
  { name: 'Vue', extension: '.vue', tool: 'vue-tsc', oldest: '2.1' },
  { name: 'Svelte', extension: '.svelte', tool: 'svelte-check', oldest: '3.8' },
];

export const frameworkOf = (path: string): Framework | undefined =>
  FRAMEWORKS.find(({ extension }) => extension === extname(path));

export const isComponent = (path: string): boolean => frameworkOf(path) !== undefined;

/**
 * The folder of the framework's tool, as installed for `file`.
 * One that is too old counts as missing.
 */
export function toolFor({ tool, oldest }: Framework, file: string): string | undefined {
  const folder = findPackage(tool, dirname(file));
  if (!folder) return undefined;
  const version = String(manifestIn(folder).version);
  return version.localeCompare(oldest, 'en', { numeric: true }) >= 0 ? folder : undefined;
}
