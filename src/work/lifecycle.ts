import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Refusal } from '../io/errors.ts';
import { isFile, statOf, writeAtomic } from '../io/files.ts';
import { isKebabCase, kebabCase, oneLine } from '../io/text.ts';
import { activate, deactivate } from './active.ts';
import { shownPath } from './contents.ts';
import { ARCHIVE, allWork, type Work, workInFolder } from './layouts.ts';
import { archiveMarker, isArchived } from './select.ts';
import { changing } from './worktree.ts';

const MAX_NAME = 64;
/** Folders of other layouts, and device names that Windows cannot check out. */
const RESERVED = /^(archive|active|readme|index|con|prn|aux|nul|(com|lpt)\d)$/;

function assertUsableName(root: string, name: string): void {
  if (!isKebabCase(name) || name.length > MAX_NAME) {
    const example = kebabCase(name.slice(0, MAX_NAME)) || 'add-login';
    throw new Refusal(
      `A name is kebab-case and at most ${MAX_NAME} characters, such as ${example}.`,
    );
  }
  if (RESERVED.test(name)) throw new Refusal(`The name ${name} is reserved. Choose another.`);
  const twin = allWork(root).find((work) => work.name === name);
  if (twin)
    throw new Refusal(
      `${name} already exists (${shownPath(twin)}). Resume it with \`workflow work ${name}\`.`,
    );
}

/** Makes the folder and its task list, and makes it the active work. */
export function createWork(
  root: string,
  name: string,
  options: { goal?: string; folder?: string; now: Date },
): Work {
  assertUsableName(root, name);
  const work = workInFolder(root, options.folder ?? join(root, 'plans', name));
  if (work.folder === root)
    throw new Refusal('Work needs a folder of its own, not the top of the project.');
  changing(work, () => {
    if (statOf(work.tasksFile)) throw new Refusal(`${shownPath(work)} already exists.`);
    writeAtomic(
      work.tasksFile,
      `# ${name}\n${options.goal ? `\n**Goal:** ${oneLine(options.goal)}\n` : ''}`,
    );
    // Two branches that each append to these would otherwise always conflict.
    const attributes = join(work.folder, '.gitattributes');
    if (!isFile(attributes))
      writeAtomic(attributes, 'checkpoints.md merge=union\nlog.md merge=union\n');
  });
  activate(work, options.now);
  return work;
}

/** Moves native work to the archive and marks other work where it is. Returns where it now is. */
export function archiveWork(work: Work, now: Date): string {
  if (isArchived(work)) throw new Refusal(`${work.name} is already archived.`);
  return changing(work, () => {
    let place = work.tasksFile;
    // A folder that someone chose may hold more than the work, so only our own is moved.
    if (work.layout === 'native' && dirname(work.folder) === join(work.root, 'plans')) {
      const dated = join(work.root, ARCHIVE, `${now.toISOString().slice(0, 10)}-${work.name}`);
      place = dated;
      for (let copy = 2; statOf(place); copy++) place = `${dated}-${copy}`;
      mkdirSync(dirname(place), { recursive: true });
      renameSync(work.folder, place);
    } else {
      writeAtomic(
        archiveMarker(work),
        `${JSON.stringify({ version: 1, archived: now.toISOString() })}\n`,
      );
    }
    deactivate(work.root, work.name);
    return shownPath(work, place);
  });
}
