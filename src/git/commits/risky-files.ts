import { blobSizes, commitNamed, gitEntries, gitText, type Place, readBlobs } from '../run.ts';
import type { Checkout } from './branch.ts';
import { rehearse, type Selection } from './staging.ts';

const SECRET_NAME =
  /(^|\/)(\.env(\.(?!example$|sample$|template$|dist$)[\w.-]+)?|id_(rsa|ed25519|ecdsa|dsa)|\.netrc|\.pypirc|credentials(\.json)?|secrets?\.(json|ya?ml|toml)|[^/]+\.(pem|key|p12|pfx|jks|keystore|tfstate))$/i;
const SECRET_TEXT =
  /-----BEGIN [A-Z ]*PRIVATE KEY-----|\b(AKIA[A-Z\d]{16}|gh[pousr]_\w{36}|github_pat_\w{40}|sk-(ant|proj)-[\w-]{20}|sk_live_\w{20}|xox[abp]-[\w-]{20}|AIza[\w-]{35}|npm_\w{36})/;
const BUILD_PRODUCT =
  /(^|\/)(node_modules|__pycache__|\.venv|\.next|\.nuxt|coverage|dist)\/|^(build|out|target)\/|(^|\/)\.DS_Store$|\.(pyc|class|o|so|dll|exe|log|tsbuildinfo)$/;
/** GitHub refuses a larger file too. */
const MAX_SCANNED_BYTES = 100 * 2 ** 20;
const SUBMODULE_MODE = '160000';

export interface RiskyFile {
  path: string;
  looksLike: 'a secret' | 'a build product';
}

/** A file's content in the commit, and in its parent if it was there. */
interface Written {
  path: string;
  blob: string;
  oldBlob?: string;
}

export function riskOfName(path: string): RiskyFile['looksLike'] | undefined {
  if (BUILD_PRODUCT.test(path)) return 'a build product';
  return SECRET_NAME.test(path) ? 'a secret' : undefined;
}

function writtenIn(place: Place): Written[] {
  const emptyTree = () => gitText(place, ['hash-object', '-t', 'tree', '--stdin']);
  const parent = commitNamed(place, 'HEAD') ?? emptyTree();
  const diff = ['diff-index', '--cached', '--ita-invisible-in-index', '--diff-filter=AMT', '-z'];
  const entries = gitEntries(place, [...diff, parent]);

  const written: Written[] = [];
  for (let index = 0; index < entries.length; index += 2) {
    const [, mode, oldBlob, blob = '', status] = (entries[index] ?? '').split(' ');
    const path = entries[index + 1] ?? '';
    if (mode === SUBMODULE_MODE) continue;
    written.push({ path, blob, oldBlob: status === 'M' ? oldBlob : undefined });
  }
  return written;
}

/** Without its zero bytes, UTF-16 reads as ASCII. */
function secretLines(content: Buffer | undefined): string[] {
  const text = content?.toString('latin1').replaceAll('\0', '') ?? '';
  if (!SECRET_TEXT.test(text)) return [];
  return text.split(/\r?\n/).filter((line) => SECRET_TEXT.test(line));
}

/** Reads blobs, not a diff, which `-diff` and the like would blank. */
function withNewSecrets(place: Place, files: Written[]): Written[] {
  const contents = readBlobs(
    place,
    files.map(({ blob }) => blob),
  );
  return files.filter(({ oldBlob }, index) => {
    const lines = secretLines(contents[index]);
    const known = lines.length > 0 && oldBlob ? secretLines(readBlobs(place, [oldBlob])[0]) : [];
    return lines.some((line) => !known.includes(line));
  });
}

function riskyInIndex(place: Place): RiskyFile[] {
  const written = writtenIn(place);
  const sizes = blobSizes(
    place,
    written.map(({ blob }) => blob),
  );
  const risky: RiskyFile[] = [];
  let batch: Written[] = [];
  let batchBytes = 0;
  function scanBatch(): void {
    for (const { path } of withNewSecrets(place, batch))
      risky.push({ path, looksLike: 'a secret' });
    [batch, batchBytes] = [[], 0];
  }

  for (const [index, file] of written.entries()) {
    const size = sizes[index] ?? 0;
    // A name counts only for a file that is new: the project chose to track the others.
    const byName = file.oldBlob ? undefined : riskOfName(file.path);
    const looksLike = size > MAX_SCANNED_BYTES ? 'a build product' : byName;
    if (looksLike) {
      risky.push({ path: file.path, looksLike });
      continue;
    }
    batch.push(file);
    batchBytes += size;
    if (batchBytes > MAX_SCANNED_BYTES) scanBatch();
  }
  scanBatch();
  return risky;
}

/** Judges what the commit would hold, which may differ from both the disk and the index. */
export function riskyFiles(checkout: Checkout, selection: Selection): RiskyFile[] {
  // A whole unignored node_modules is condemned by name, and need not be read.
  const condemned = selection.toStage.flatMap(({ path, untracked }) => {
    const looksLike = untracked && riskOfName(path);
    return looksLike ? [{ path, looksLike }] : [];
  });
  const named = new Set(condemned.map(({ path }) => path));
  const toStage = selection.toStage.filter(({ path }) => !named.has(path));
  return [...condemned, ...rehearse(checkout, { ...selection, toStage }, riskyInIndex)];
}
