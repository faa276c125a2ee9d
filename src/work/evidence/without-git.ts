import { join } from 'node:path';
import { isFile } from '../../io/files.ts';
import { fingerprint } from '../../io/text.ts';
import { type Change, type Part, smallTextAt } from '../../proof/change.ts';
import type { FileRoles, Role } from '../../proof/roles/roles.ts';
import { everyFileIn, hashOfFile } from './hashes.ts';

type Survey = Record<string, string>;

/** What stored surveys call the role of code. */
const CODE = 'work';

/** With nothing to say what is ignored, these are taken for what a check leaves behind. */
const PRODUCTS = /(^|\/)(target|dist|build|coverage|venv|\.\w*_?cache)\/|\.(log|pyc)$/;

/** A hash of the code and of the tests in every file, by `<role> <path>`. */
export function surveyOf(root: string, roles: FileRoles): Survey {
  const paths = everyFileIn(root).filter(
    (path) => !PRODUCTS.test(path) && isFile(join(root, path)),
  );
  const entries = paths.sort().flatMap((path) => {
    const role = roles.roleOf(path);
    if (typeof role === 'string')
      return [[`${role === 'code' ? CODE : role} ${path}`, hashOfFile(join(root, path))]];
    const halves = role.split(smallTextAt(root, path)[0] ?? '');
    return [
      [`${CODE} ${path}`, fingerprint(halves.code)],
      ...(halves.tests ? [[`${role.kind} ${path}`, fingerprint(halves.tests)]] : []),
    ];
  });
  return Object.fromEntries(entries);
}

/** Says what changed, but has no old contents to go back to. */
export function changeBetween(
  [before, after]: [Survey, Survey],
  roles: FileRoles,
  isOwn: (path: string) => boolean,
): Change {
  const parts = Object.keys({ ...before, ...after })
    .filter((key) => before[key] !== after[key])
    .map((key): Part => {
      const [role, path] = [key.slice(0, key.indexOf(' ')), key.slice(key.indexOf(' ') + 1)];
      return {
        path,
        role: role === CODE ? 'code' : (role as Role),
        before: before[key] ?? null,
        after: after[key] ?? null,
      };
    })
    .filter(({ path }) => isOwn(path));
  const textsOf = (path: string) => ({ path, before: '', after: '' });
  return { roles, parts, textsOf, versions: () => new Map() };
}
