import { SLASH_COMMANDS } from '../../config/command-flags.ts';

/** The flags of /workflow:implement, by name. A switch that is on has an empty value. */
export type Flags = Record<string, string | undefined>;

const DEFAULT_BATCH = 3;
/** These speak of one run, and do not carry over to the next. */
const FOR_ONE_RUN = 'only-phase input output publish post-to-jira update-jira branch'.split(' ');

export const isOn = (flags: Flags, name: string): boolean => flags[name] !== undefined;

const without = (flags: Flags, names: string[]): Flags =>
  Object.fromEntries(Object.entries(flags).filter(([name]) => !names.includes(name)));

export const lasting = (flags: Flags): Flags => without(flags, FOR_ONE_RUN);

/** A newer flag also takes back the older ones that contradict it. */
export function merged(older: Flags, newer: Flags): Flags {
  const conflicts = SLASH_COMMANDS.implement?.conflicts ?? [];
  const overruled = conflicts.filter((pair) => pair.some((name) => isOn(newer, name))).flat();
  return { ...without(older, overruled), ...newer };
}

export const batchLimit = (flags: Flags): number =>
  isOn(flags, 'no-parallel') ? 1 : Number(flags['parallel-limit'] ?? DEFAULT_BATCH);

export const commitStrategy = (flags: Flags): string | undefined =>
  isOn(flags, 'no-commit') ? undefined : (flags['commit-strategy'] ?? 'per-phase');
