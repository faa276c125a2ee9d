import type { HookSettings } from '../../config/schema.ts';
import { findRepository } from '../../git/repository.ts';
import type { Place } from '../../git/run.ts';
import { messageOf } from '../../io/errors.ts';
import { realPath } from '../../io/files.ts';
import { oneLine, shellQuote } from '../../io/text.ts';
import { destroysSomething, type Threat } from '../git/threats.ts';
import { shownCommand } from '../git/wording.ts';
import { isKnown } from '../shell/state.ts';
import { assess } from './assess.ts';
import { entryAt } from './disk-files.ts';
import { addLost } from './files-at-risk.ts';
import type { Loss } from './losses.ts';
import { holdsWork, noRisk, type Risk } from './risk.ts';
import { describeContents, dropExpired, saveSnapshot } from './save.ts';

type Settings = HookSettings['rescue'];

export interface Rescue {
  /** A line for each snapshot, with the way to get it back. */
  saved: string[];
  /** Set when something would be lost for good. */
  question?: string;
  /** Why losses could not be saved. It is for the person, and holds up nothing. */
  fault?: string;
}

const MAX_NAMED = 5;

/** Keeps the smallest files that fit, which are the likeliest to be someone's own writing. */
function limitSize({ repository, files, companions, unsavable }: Risk, megabytes: number): void {
  const sizes = [...files].map((path) => ({
    path,
    size: entryAt(repository.root, path)?.size ?? 0,
  }));
  let room = megabytes * 2 ** 20;
  for (const { path, size } of sizes.sort((a, b) => a.size - b.size)) {
    room -= size;
    if (room >= 0) continue;
    files.delete(path);
    unsavable.set(path, `too large for the limit of ${megabytes} MB`);
  }
  for (const path of companions) {
    const stats = entryAt(repository.root, path);
    if (!stats || stats.isDirectory() || stats.size > room) continue;
    room -= stats.size;
    files.add(path);
  }
}

function describeUnsavable(risks: Risk[]): string {
  const all = risks.flatMap(({ unsavable }) => [...unsavable]);
  const named = all.slice(0, MAX_NAMED).map(([path, cause]) => `${oneLine(path)} (${cause})`);
  const rest = all.length > MAX_NAMED ? ` and ${all.length - MAX_NAMED} more` : '';
  return named.join(', ') + rest;
}

/** Saves one worktree's work, and says how to get it back from the folder of the command. */
function save(risk: Risk, command: string, { cwd, env }: Place, settings: Settings): string[] {
  limitSize(risk, settings.maxMegabytes);
  const snapshot = saveSnapshot(risk, command, env);
  if (!snapshot) return [];

  const { root, commonDir } = risk.repository;
  dropExpired({ cwd: root, env }, settings.keepDays);
  const isHere = findRepository(realPath(cwd))?.commonDir === commonDir;
  const restore = `${isHere ? '' : `cd ${shellQuote(root)} && `}workflow rescue restore ${snapshot.id}`;
  return [`Saved ${describeContents(snapshot)} before ${command}. To get that back: ${restore}`];
}

const namesOf = (commands: string[][]): string =>
  [...new Set(commands.map(shownCommand))].slice(0, 2).join(' and ');

/** Saves what git is about to discard. Any loss in the same worktree goes in the same snapshot. */
function rescueFromGit(
  threats: Threat[],
  place: Place,
  settings: Settings,
  losses: Set<Loss>,
): Rescue {
  const destructive = threats.filter(destroysSomething);
  const command = namesOf(destructive.map(({ command }) => command));
  const saved: string[] = [];
  const asking = (cause: string): Rescue => ({
    saved,
    question: `${command} ${cause}`,
  });

  try {
    const risks = assess(threats, place.env);
    for (const risk of risks) {
      const { root } = risk.repository;
      const loss = [...losses].find(({ repository }) => repository.root === root);
      if (loss && holdsWork(risk)) {
        losses.delete(loss);
        addLost(risk, { ...place, cwd: root }, loss);
      }
      saved.push(...save(risk, command, place, settings));
    }

    const unsavable = describeUnsavable(risks);
    if (unsavable)
      return asking(`would destroy what cannot be saved first: ${unsavable}. The user decides.`);
  } catch (error) {
    return asking(`may discard work, which could not be saved first: ${messageOf(error)}`);
  }

  if (destructive.every(({ cwd }) => isKnown(cwd))) return { saved };
  return asking(
    'may discard work in a folder that is only known at run time, so it cannot be saved first. Write out the folder.',
  );
}

/**
 * Saves what a command line is about to discard. Removing and overwriting files is everyday work, so
 * `losses` are saved as far as they can be, and nothing is said or asked about them.
 */
export function rescueFrom(
  threats: Threat[],
  place: Place,
  settings: Settings,
  losses: Loss[] = [],
): Rescue {
  const left = new Set(losses);
  const told = threats.some(destroysSomething)
    ? rescueFromGit(threats, place, settings, left)
    : { saved: [] };
  try {
    for (const loss of left) {
      const risk = noRisk(loss.repository);
      addLost(risk, { ...place, cwd: loss.repository.root }, loss);
      save(risk, namesOf(loss.commands), place, settings);
    }
  } catch (error) {
    return {
      ...told,
      fault: `Files could not be saved before they were overwritten or removed: ${messageOf(error)}`,
    };
  }
  return told;
}
