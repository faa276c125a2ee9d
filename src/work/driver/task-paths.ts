import { join } from 'node:path';
import { editedFiles } from '../../client/edits.ts';
import { topOf } from '../../git/repository.ts';
import { realPath, relativePath } from '../../io/files.ts';
import { tasksOf } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import { rolesNow } from '../evidence/task-change.ts';
import { callerOf } from './conversation.ts';
import type { Drive } from './drive.ts';

/**
 * What a task changed, from the top of the repository. A file that it does not list may be the
 * user's own edit, and counts only if it is a test or this conversation edited it.
 */
export function pathsOf({ host, work, proof }: Drive, task: Task): string[] {
  const { change = {}, outside = {} } = evidenceOf(work, task)?.proof ?? {};
  const top = topOf(work.root);
  const memory = callerOf(host);
  const edited = new Set(memory ? editedFiles(memory).map(realPath) : []);
  const roles = rolesNow({ work, list: tasksOf(work), task }, proof);
  const isOwn = (path: string) =>
    edited.has(realPath(join(top, path))) ||
    roles.roleOf(relativePath(work.root, join(top, path))) === 'test';
  return [...Object.keys(change), ...Object.keys(outside).filter(isOwn)];
}
