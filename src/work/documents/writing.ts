import { isDocument } from '../../proof/roles/conventions.ts';
import type { Task } from './task-list.ts';

/** A task that lists only documents or changesets, and so needs no check. */
export const isWriting = ({ files }: Task): boolean => files.length > 0 && files.every(isDocument);
