import { basename, dirname, join, relative } from 'node:path';
import { isFile, isFolder } from '../../../io/files.ts';
import type { Generator } from '../components/generator.ts';

const OUTPUT = '.svelte-kit';
const TYPES = `${OUTPUT}/types`;

const EXPORTS = /\bexport\b[^=(]*/g;
const ENVIRONMENT_IMPORTS = /\{[^{}]*\}\s*from\s*['"]\$env\/static/g;
/** SvelteKit then copies the module without that type, to learn what `load` really returns. */
const TYPED_LOAD = /\bconst\s+(load|actions)\s*:|\bfunction\s+load\s*\([^)]*:|@(type|param)\b/;

/** SvelteKit's types name the routes' files, their exports, and the variables in `.env`. */
export const routeTypes: Generator = {
  package: '@sveltejs/kit',
  command: 'svelte-kit',
  output: OUTPUT,
  types: TYPES,
  isDue({ file, before = '', after }, root) {
    const wasNeverSynced = isFolder(join(root, 'src/routes')) && !isFolder(join(root, OUTPUT));
    const changes = (part: RegExp) => String(before.match(part)) !== String(after.match(part));
    if (wasNeverSynced || changes(ENVIRONMENT_IMPORTS)) return true;
    if (!/^\+(page|layout|server)\b/.test(basename(file))) return false;

    const ownTypes = join(root, TYPES, relative(root, dirname(file)), '$types.d.ts');
    if (before === '' || !isFile(ownTypes)) return true;
    return !file.endsWith('.svelte') && (TYPED_LOAD.test(after) || changes(EXPORTS));
  },
};
