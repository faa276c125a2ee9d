import { join } from 'node:path';
import { isFile } from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';
import { type Change, type Part, smallTextAt } from '../../proof/change.ts';
import type { Judge, Role } from '../../proof/judge/judge.ts';
import { everyFileIn, hashOfFile } from './hashes.ts';

type Survey = Record<string, string>;

/** With nothing to say what is ignored, these are taken for what a check leaves behind. */
const PRODUCTS = /(^|\/)(target|dist|build|coverage|venv|\.\w*_?cache)\/|\.(log|pyc)$/;

/** A hash of the work and of the judge in every file, by `<role> <path>`. */
export function surveyOf(root: string, judge: Judge): Survey {
  const paths = everyFileIn(root).filter(
    (path) => !PRODUCTS.test(path) && isFile(join(root, path)),
  );
  const entries = paths.sort().flatMap((path) => {
    const role = judge.roleOf(path);
    if (typeof role === 'string') return [[`${role} ${path}`, hashOfFile(join(root, path))]];
    const halves = role.split(smallTextAt(root, path)[0] ?? '');
    return [
      [`work ${path}`, fingerprint(halves.work)],
      ...(halves.judge ? [[`${role.kind} ${path}`, fingerprint(halves.judge)]] : []),
    ];
  });
  return Object.fromEntries(entries);
}

/** Says what changed, but has no old contents to go back to. */
export function changeBetween(
  [before, after]: [Survey, Survey],
  judge: Judge,
  isOwn: (path: string) => boolean,
): Change {
  const parts = Object.keys({ ...before, ...after })
    .filter((key) => before[key] !== after[key])
    .map((key): Part => {
      const [role, path] = [key.slice(0, key.indexOf(' ')), key.slice(key.indexOf(' ') + 1)];
      return { path, role: role as Role, before: before[key] ?? null, after: after[key] ?? null };
    })
    .filter(({ path }) => isOwn(path));
  const textsOf = (path: string) => ({ path, before: '', after: '' });
  return { judge, parts, textsOf, versions: () => new Map() };
}
