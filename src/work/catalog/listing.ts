import type { Env } from '../../io/env.ts';
import { messageOf } from '../../io/errors.ts';
import { relativePath } from '../../io/files.ts';
import { needsOpenSpec } from '../openspec/ask.ts';
import { type Status, statusOf } from '../progress/status.ts';
import { allWork, archivedWork, type Work } from './layouts.ts';
import { rootsAround } from './roots.ts';
import { activeOrNothing, latestFirst, problemsLearning } from './select.ts';

const NOT_ASKED =
  'OpenSpec changes may be missing or miscounted here. `workflow list` asks OpenSpec for them.';

/** A status as someone in `from` needs it, whose root may be another than the work's. */
export const seenFrom = (from: string, work: Work, status: Status): Status & { root: string } => ({
  ...status,
  path: relativePath(from, work.tasksFile),
  root: relativePath(from, work.root) || '.',
});

/**
 * The work in these states: of a root, of those above it and of the packages in it.
 * Latest first. OpenSpec is asked only if there is an environment to start it in.
 */
export function listWork(root: string, states: string[], env?: Env) {
  const roots = rootsAround(root);
  const problems = env ? problemsLearning(roots, env, true) : [];
  if (!env && needsOpenSpec(root)) problems.push(NOT_ASKED);
  const active = activeOrNothing(root);
  const found = [
    ...roots.flatMap(allWork),
    ...(states.includes('archived') ? roots.flatMap(archivedWork) : []),
    ...(active ? [active] : []),
  ];
  const distinct = [...new Map(found.map((each) => [each.tasksFile, each])).values()];
  const statuses = latestFirst(distinct).flatMap((each) => {
    try {
      return { ...seenFrom(root, each, statusOf(each).status), active: each === active };
    } catch (error) {
      problems.push(messageOf(error));
      return [];
    }
  });
  return { work: statuses.filter(({ status }) => states.includes(status)), problems };
}
