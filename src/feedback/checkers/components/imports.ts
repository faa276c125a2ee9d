import { dirname, resolve } from 'node:path';
import type { Diagnostic } from '../diagnostic.ts';
import type { Disk } from '../disk.ts';
import { type Framework, frameworkOf } from './frameworks.ts';

/**
 * No such module; no such export of a `*.vue` declaration; not a module; no types for it; the same
 * for side effects.
 */
const IMPORT_CODES = [2307, 2305, 2614, 2724, 2306, 2792, 7016, 2882];

/**
 * True for a complaint about the import of a component that the compiler cannot read, because it is
 * not one of `understood`. A relative path that leads to no file is wrong whoever reads it.
 */
export function isAboutUnreadComponent(
  { file, code, message }: Diagnostic,
  understood: Framework | undefined,
  disk: Disk,
): boolean {
  if (typeof code !== 'number' || !IMPORT_CODES.includes(code)) return false;
  const specifier = /'"?([^'"]+)"?'/.exec(message)?.[1] ?? '';
  const framework = frameworkOf(specifier);
  if (!framework || framework === understood) return false;
  if (!specifier.startsWith('.')) return true;
  return disk.hasFile(resolve(dirname(file), specifier));
}
