import { dirname, join } from 'node:path';
import type { Work } from './layouts.ts';

/** Where work without a plan is kept. Each folder ignores itself. */
export const PLANLESS = { fix: '.claude/workflow/fixes', bug: '.claude/workflow/bugs' };

export const isDebugging = ({ root, folder }: Work): boolean =>
  dirname(folder) === join(root, PLANLESS.bug);

export const isPlanless = (work: Work): boolean =>
  isDebugging(work) || dirname(work.folder) === join(work.root, PLANLESS.fix);
