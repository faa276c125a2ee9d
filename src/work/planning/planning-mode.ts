import { dirname, join } from 'node:path';
import { isInside, realPath } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { pairedPlan } from '../catalog/contents.ts';
import { allWork } from '../catalog/layouts.ts';
import { activeOrNothing } from '../catalog/select.ts';

const TOPIC = 'planning';

interface Planning {
  command: string;
  /** The work that the command named, if any. */
  name?: string;
  /** Absolute paths that the command was told to write to. */
  outputs: string[];
}

export const beginPlanning = (memory: Memory, planning: Planning): void =>
  memory.set(TOPIC, planning);
export const endPlanning = (memory: Memory): void => memory.forget(TOPIC);
export const currentPlanning = (memory: Memory): Planning | undefined =>
  memory.last<Planning>(TOPIC);

/** Whether a file is one of the documents being written, rather than code or other work. */
export function belongsToPlanning(
  { name, outputs }: Planning,
  root: string,
  file: string,
): boolean {
  const within = (place: string) => isInside(realPath(place), realPath(file));
  const works = allWork(root);
  const named = works.filter((work) => work.name === name);
  const inHand = [activeOrNothing(root) ?? [], named].flat();
  const own = inHand.flatMap((work) => [work.folder, work.tasksFile, pairedPlan(work)]);
  if ([...outputs, ...own].some(within)) return true;
  // Work that is not yet chosen: a new folder under plans/, or any there while nothing is active.
  const isOtherWork = own.length > 0 && works.some(({ folder }) => within(folder));
  return within(join(root, 'plans')) && dirname(file) !== join(root, 'plans') && !isOtherWork;
}
