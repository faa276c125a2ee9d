import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from '../../io/files.ts';
import type { ChangedFile } from '../files.ts';
import { askGit } from '../repository.ts';

const SECRET_NAME =
  /(^|\/)(\.env(\.(?!example$|sample$|template$|dist$)[\w.-]+)?|id_(rsa|ed25519|ecdsa|dsa)|\.netrc|\.pypirc|credentials(\.json)?|secrets?\.(json|ya?ml|toml)|[^/]+\.(pem|key|p12|pfx|jks|keystore|tfstate))$/i;
const SECRET_TEXT =
  /-----BEGIN [A-Z ]*PRIVATE KEY-----|\b(AKIA[A-Z\d]{16}|gh[pousr]_\w{36}|github_pat_\w{40}|sk-(ant|proj)-[\w-]{20}|sk_live_\w{20}|xox[abp]-[\w-]{20}|AIza[\w-]{35}|npm_\w{36})/;
const BUILD_PRODUCT =
  /(^|\/)(node_modules|__pycache__|\.venv|\.next|\.nuxt|coverage|dist)\/|^(build|out|target)\/|(^|\/)\.DS_Store$|\.(pyc|class|o|so|dll|exe|log|tsbuildinfo)$/;
const MAX_SCANNED_BYTES = 2 ** 20;

function holdsSecret(root: string, { path, untracked }: ChangedFile, stagedOnly: boolean): boolean {
  const stats = statOf(join(root, path));
  if (!stats?.isFile() || stats.size > MAX_SCANNED_BYTES) return false;
  // What is staged can differ from the file, and only then is git asked.
  if (!stagedOnly && !SECRET_TEXT.test(readFileSync(join(root, path), 'latin1'))) return false;
  const diff = untracked
    ? undefined
    : askGit(
        root,
        '--literal-pathspecs',
        'diff',
        '--no-ext-diff',
        '--no-color',
        '-U0',
        stagedOnly ? '--cached' : 'HEAD',
        '--',
        path,
      );
  return (
    diff === undefined ||
    diff.split('\n').some((line) => line.startsWith('+') && SECRET_TEXT.test(line))
  );
}

export interface RiskyFile {
  path: string;
  looksLike: 'a secret' | 'a build product';
}

/** A name counts only for a file that is new: the project chose to track the others. */
export function riskyFiles(root: string, files: ChangedFile[], stagedOnly: boolean): RiskyFile[] {
  const tracked = new Set(askGit(root, 'ls-tree', '-rz', '--name-only', 'HEAD')?.split('\0'));
  return files.flatMap<RiskyFile>((file) => {
    const { path } = file;
    if (file.deleted) return [];
    if (!tracked.has(path) && BUILD_PRODUCT.test(path))
      return [{ path, looksLike: 'a build product' }];
    const isSecret =
      (!tracked.has(path) && SECRET_NAME.test(path)) || holdsSecret(root, file, stagedOnly);
    return isSecret ? [{ path, looksLike: 'a secret' }] : [];
  });
}
