import { hasAny, readArguments } from '../shell/options.ts';
import { isKnown, statusOf, UNKNOWN } from '../shell/state.ts';
import { runChildShell, runOpaque } from '../shell/wrappers.ts';
import { finish, type Subcommand } from './call.ts';

const revParse: Subcommand = (call) => {
  const { repo } = call;
  const given = readArguments(call.args, '');
  const [revision, more] = given.words;
  if (more) return finish(call);
  if (hasAny(given, 'show-toplevel')) return finish(call, 'ok', `${repo.place.root}\n`);
  if (hasAny(given, 'abbrev-ref') && revision === 'HEAD')
    return finish(call, 'ok', `${repo.head || 'HEAD'}\n`);
  const isPlainName = revision && !/[~^@:]|HEAD/.test(revision);
  return finish(call, statusOf(isPlainName ? repo.resolves(revision) : undefined));
};

const showRef: Subcommand = (call) => {
  const [ref, more] = readArguments(call.args, '').words;
  const exists = ref?.startsWith('refs/heads/') && !more ? call.repo.hasRef(ref) : undefined;
  return finish(call, statusOf(exists));
};

const remote: Subcommand = (call) => {
  const [verb, name, url] = readArguments(call.args, 't|track= m|master=').words;
  if ((verb === 'add' || verb === 'set-url') && url) call.repo.configure(`remote.${name}.url`, url);
  if (verb === 'add')
    call.repo.configure(`remote.${name}.fetch`, `+refs/heads/*:refs/remotes/${name}/*`);
  if (verb === 'add' || verb === 'update') call.repo.mark('fetched');
  return finish(call);
};

const submodule: Subcommand = (call) => {
  const start = call.args.indexOf('foreach');
  const { words } = readArguments(call.args.slice(start + 1), '', { optionsFirst: true });
  const script = words.length === 1 ? (words[0] ?? '') : '"$@"';
  if (start >= 0 && isKnown(script)) {
    runChildShell(script, ['sh', ...words], { ...call.repo.state, cwd: UNKNOWN }, call.shell);
  }
  return runOpaque(call.repo.state);
};

/** They write no branch themselves, but what follows depends on them. */
export const queries: Record<string, Subcommand> = {
  'rev-parse': revParse,
  'show-ref': showRef,
  remote,
  submodule,
};
