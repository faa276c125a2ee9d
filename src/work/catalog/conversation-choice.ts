import { callerMemory } from '../../io/caller.ts';
import { relativePath } from '../../io/files.ts';
import type { Work } from './layouts.ts';
import { rootsAbove } from './roots.ts';

/** The work that a conversation took up. Another conversation's later choice does not change it. */
interface Choice {
  root: string;
  /** Missing once the conversation has cleared or archived its work. */
  name?: string;
  /** Missing for an OpenSpec change, which is found by its name. */
  path?: string;
  started?: string;
}

const TOPIC = 'active-work';

/** As pointers name it: native work by its folder, any other by its task list. */
export const pointerPath = (work: Work): string =>
  relativePath(work.root, work.layout === 'native' ? work.folder : work.tasksFile);

/** The calling conversation's latest choice in this root, above it, or in a package under it. */
export function choiceIn(root: string): Choice | undefined {
  const isInView = (chosen: string) =>
    chosen === root || rootsAbove(root).includes(chosen) || rootsAbove(chosen).includes(root);
  return callerMemory()
    ?.all<Choice>(TOPIC)
    .findLast((choice) => isInView(choice.root));
}

export function noteChoice(work: Work, started: string | undefined): void {
  const path = work.layout === 'openspec' ? undefined : pointerPath(work);
  callerMemory()?.add(TOPIC, { root: work.root, name: work.name, path, started } satisfies Choice);
}

/** With `name`, only if that is the conversation's work. */
export function clearChoice(root: string, name?: string): void {
  const choice = choiceIn(root);
  if (!name || choice?.name === name) callerMemory()?.add(TOPIC, { root: choice?.root ?? root });
}
