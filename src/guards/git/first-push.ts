import { join } from 'node:path';
import { isFile } from '../../io/files.ts';
import { pathFrom } from '../shell/folders.ts';
import { isKnown } from '../shell/state.ts';
import type { Call } from './call.ts';
import { locateGitDir } from './locate.ts';
import { Repo } from './repo.ts';

/** The repository that a URL names, if it is a folder on this machine. */
function repositoryOnDisk({ repo }: Call, url: string): Repo | undefined {
  const path = pathFrom(repo.place.root, url.replace(/^file:\/\//, ''));
  const gitDir = [join(path, '.git'), path, `${path}.git`].find((folder) =>
    isFile(join(folder, 'HEAD')),
  );
  const place = gitDir && locateGitDir(repo.state, gitDir, repo.disk);
  return place ? new Repo(place, repo.state, repo.disk) : undefined;
}

/**
 * Whether a remote has no branch yet. A hook uses no network, so a distant remote counts as empty
 * while this repository has never had a branch from any remote, and the push is not forced.
 */
export function isEmptyRemote(call: Call, remote: string, isForced: boolean): boolean {
  const { repo } = call;
  if (!isKnown(remote) || repo.isMarked('pushed')) return false;

  const url = repo.setting(`remote.${remote}.pushurl`) ?? repo.setting(`remote.${remote}.url`);
  const onDisk = repositoryOnDisk(call, url ?? remote);
  if (onDisk) return onDisk.refsUnder('refs/heads/').length === 0;
  if (isForced || repo.refsUnder('refs/remotes/').length > 0) return false;

  // `gh repo create` adds the remote out of the guard's sight.
  if (!url) return remote === 'origin' && repo.state.ranUnfollowed;
  return repo.values(`remote.${remote}.fetch`).some((spec) => spec.includes('*:refs/remotes/'));
}
