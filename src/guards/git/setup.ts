import { basename } from 'node:path';
import { isFolder, realPath } from '../../io/files.ts';
import { pathFrom } from '../shell/folders.ts';
import { hasAny, readArguments } from '../shell/options.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { type Call, finish, type Subcommand } from './call.ts';
import { locate, locateGitDir, withRepository } from './locate.ts';
import { Repo } from './repo.ts';

function makeRepository({ repo }: Call, root: string, head: string): Repo {
  const [state, place] = withRepository(repo.state, root);
  const made = new Repo(place, state, repo.disk);
  made.setHead(head);
  return made;
}

const init: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(
    call.args,
    'b|initial-branch= template= separate-git-dir= object-format= ref-format= bare',
  );
  const root = pathFrom(call.cwd, given.words[0] ?? '.');
  const existing = locate(repo.state, root, repo.disk);
  const isRepository =
    existing && isKnown(existing.gitDir) && realPath(existing.root) === realPath(root);
  // Run again in a repository, it changes nothing.
  if (!isKnown(root) || hasAny(given, 'bare') || isRepository) {
    return finish(call);
  }
  const named = given.options.get('initial-branch');
  if (named) call.report({ does: 'creates', branch: named });
  const made = makeRepository(call, root, named ?? repo.setting('init.defaultBranch') ?? 'master');
  return finish({ ...call, repo: made }, 'ok');
};

const clone: Subcommand = (call) => {
  const { state, disk } = call.repo;
  const { options, words } = readArguments(
    call.args,
    `b|branch= o|origin= c|config= u|upload-pack= j|jobs= depth= reference= reference-if-able= template= filter=
     separate-git-dir= shallow-since= shallow-exclude=`,
  );
  const [url = '', folder = basename(url.replace(/^.*:/, '').replace(/\/?\.git\/?$/, ''))] = words;
  const path = pathFrom(call.cwd, url.replace(/^file:\/\//, ''));
  const source =
    isFolder(path) &&
    (locateGitDir({ ...state, ranUnfollowed: false }, path, disk) ?? locate(state, path, disk));
  const head = options.get('branch') ?? (source ? new Repo(source, state, disk).head : UNKNOWN);
  const made = makeRepository(call, pathFrom(call.cwd, folder), head);
  if (!source || new Repo(source, state, disk).refsUnder('refs/heads/').length) made.mark('cloned');
  return finish({ ...call, repo: made }, 'ok');
};

const config: Subcommand = (call) => {
  const given = readArguments(
    call.args,
    'f|file= type= default= global system unset unset-all get get-all get-regexp',
  );
  const [verb] = given.words;
  const [key, value] = verb === 'set' || verb === 'unset' ? given.words.slice(1) : given.words;
  const written = verb === 'unset' || hasAny(given, 'unset unset-all') ? '' : value;
  const writes = written !== undefined && !hasAny(given, 'file get get-all get-regexp');
  if (writes && key?.includes('.')) {
    call.repo.configure(key, written, hasAny(given, 'global system') ? 'global' : undefined);
  }
  return finish(call);
};

/** The subcommands that work outside a repository too. */
export const settingUp: Record<string, Subcommand> = { init, clone, config };
