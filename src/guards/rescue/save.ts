import { createHash } from 'node:crypto';
import { currentBranch } from '../../git/repository.ts';
import { commitNamed, gitBytes, gitText, type Place, tryGit } from '../../git/run.ts';
import type { Env } from '../../io/env.ts';
import { count } from '../../io/text.ts';
import { isRemoval } from './changes.ts';
import { contentAt } from './disk-files.ts';
import type { Manifest } from './manifest.ts';
import { quotePath } from './quoting.ts';
import type { Risk } from './risk.ts';

/** Outside branches and tags, so that only `push --mirror` would send them. */
export const RESCUE_REFS = 'refs/workflow/rescue/';

/** Otherwise glibc returns zlib's memory to the system after each file, which doubles the time. */
const KEEP_HEAP = { MALLOC_TRIM_THRESHOLD_: String(2 ** 26) };

const DAY_SECONDS = 24 * 3600;

export interface Snapshot extends Manifest {
  id: string;
}

/** Such as "2 files, 1 commit". */
export function describeContents({ files, commits, stashes }: Manifest): string {
  const amounts = {
    file: files.length,
    commit: commits.reduce((sum, saved) => sum + saved.count, 0),
    'stashed change': stashes.length,
  };
  return Object.entries(amounts)
    .filter(([, amount]) => amount > 0)
    .map(([noun, amount]) => count(amount, noun))
    .join(', ');
}

function manifestOf(risk: Risk, place: Place, before: string): Manifest {
  const { repository, commits, stashes } = risk;
  const staged = [...risk.staged];
  const withContent = staged.filter(([, entry]) => !isRemoval(entry)).map(([path]) => path);
  return {
    version: 1,
    savedAt: new Date().toISOString(),
    before,
    worktree: {
      root: repository.root,
      isLinked: repository.gitDir !== repository.commonDir,
      branch: currentBranch(repository),
      head: commitNamed(place, 'HEAD'),
    },
    files: [...new Set([...risk.files, ...withContent])].sort(),
    deleted: [...risk.deleted],
    removedFromIndex: staged.filter(([, entry]) => isRemoval(entry)).map(([path]) => path),
    commits,
    stashes,
  };
}

const dataBlock = (bytes: Buffer): Buffer[] => [Buffer.from(`data ${bytes.length}\n`), bytes];

/** The tree, in the language of `git fast-import`. */
function treeCommands({ repository, files, staged }: Risk): Buffer[] {
  const onDisk = [...files].flatMap((path) => {
    const { mode, bytes } = contentAt(repository.root, path);
    return [Buffer.from(`M ${mode} inline ${quotePath(`files/${path}`)}\n`), ...dataBlock(bytes)];
  });
  const inIndex = [...staged]
    .filter(([, entry]) => !isRemoval(entry))
    .map(([path, { mode, id }]) => Buffer.from(`M ${mode} ${id} ${quotePath(`staged/${path}`)}\n`));
  return [...onDisk, ...inIndex];
}

/** The same work gets the same name, so a command that is tried again adds no second snapshot. */
function idOf(manifest: Manifest, tree: Buffer[]): string {
  const hash = createHash('sha256').update(
    JSON.stringify({ ...manifest, savedAt: '', before: '' }),
  );
  for (const part of tree) hash.update(part);
  return hash.digest('hex').slice(0, 8);
}

/**
 * Keeps what is at risk under a ref of ours; undefined when that is nothing.
 * `git fast-import` needs no index and no identity, and runs no filter and no signing.
 */
export function saveSnapshot(risk: Risk, before: string, env: Env): Snapshot | undefined {
  const place = { cwd: risk.repository.root, env };
  const manifest = manifestOf(risk, place, before);
  const contents = describeContents(manifest);
  if (!contents) return undefined;

  const tree = treeCommands(risk);
  const id = idOf(manifest, tree);
  const ref = RESCUE_REFS + id;
  const now = Math.floor(Date.now() / 1000);
  const parents = new Set([...risk.commits, ...risk.stashes].map(({ commit }) => commit));
  const stream = Buffer.concat([
    Buffer.from(`commit ${ref}\ncommitter workflow <> ${now} +0000\n`),
    ...dataBlock(Buffer.from(`Rescue ${contents}\n\n${JSON.stringify(manifest)}\n`)),
    ...[...parents].map((commit) => Buffer.from(`merge ${commit}\n`)),
    ...tree,
    Buffer.from('\ndone\n'),
  ]);

  try {
    // Tight packing is left to git's garbage collection: the user's command is waiting.
    const quickly = ['-c', 'pack.compression=1', 'fast-import', '--depth=0'];
    gitBytes(
      { ...place, env: { ...env, ...KEEP_HEAP } },
      [...quickly, '--quiet', '--force', '--done'],
      stream,
    );
  } catch (error) {
    // A parallel hook may have written this very ref.
    if (!commitNamed(place, ref)) throw error;
  }
  return { id, ...manifest };
}

/** Git's own garbage collection then frees the objects. */
export function dropExpired(place: Place, keepDays: number): void {
  const format = '--format=%(refname) %(committerdate:unix)';
  const listing = gitText(place, ['for-each-ref', format, RESCUE_REFS]);
  const oldest = Date.now() / 1000 - keepDays * DAY_SECONDS;
  const deletions = [...listing.matchAll(/^(\S+) (\d+)$/gm)]
    .filter(([, , time]) => Number(time) < oldest)
    .map(([, ref]) => `delete ${ref}\n`);
  if (deletions.length > 0) tryGit(place, ['update-ref', '--stdin'], deletions.join(''));
}
