import type { Program } from '../shell/shell.ts';
import { isKnown, UNKNOWN, withFact } from '../shell/state.ts';
import { runOpaque } from '../shell/wrappers.ts';
import type { Effect } from './call.ts';
import type { Disk } from './disk.ts';
import { gitProgram, type Listener } from './git-program.ts';
import { locate, remove } from './locate.ts';

const AS_GIT: Record<string, string[]> = {
  commit: ['commit'],
  publish: ['push', 'origin', 'HEAD'],
};

/** The programs that the guards follow, by name. */
export function guardedPrograms(
  disk: Disk,
  listener: Listener,
): (name: string) => Program | undefined {
  const git = gitProgram(disk, listener);

  // These calls honour the bypass in their own environment, which a command could set for them.
  const workflow: Program = (args, state, shell) => {
    const [noun = '', verb] = args.filter((arg) => arg !== '--json');
    const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
    const onlyShows = flags.some((arg) => /^(--help|-h|--dry-run)$/.test(arg));
    if (onlyShows) return runOpaque(state);

    const command = ['workflow', ...args];
    const effect = (one: Effect) => listener.effect(one, command, state);
    if (noun === 'publish' && verb === 'merge') effect({ does: 'merges', branch: UNKNOWN });

    const asGit = verb === 'create' && Object.hasOwn(AS_GIT, noun) && AS_GIT[noun];
    if (!asGit) return runOpaque(state);
    return gitProgram(disk, { ...listener, effect })(asGit, state, shell);
  };

  const gh: Program = ([noun, verb], state) => {
    const place = noun === 'pr' && verb === 'checkout' && locate(state, state.cwd, disk);
    return runOpaque(place ? withFact(state, `head ${place.gitDir}`, UNKNOWN) : state);
  };

  /** `$GIT commit` can hardly be anything else. */
  const unnamed: Program = (args, state, shell) =>
    args[0] === 'commit' || args[0] === 'push' ? git(args, state, shell) : runOpaque(state);

  const byName = new Map(Object.entries({ git, workflow, gh, rm: remove }));
  return (name) => (isKnown(name) ? byName.get(name) : unnamed);
}
