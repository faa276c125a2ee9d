import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { readText, statOf, writeAtomic } from '../../io/files.ts';
import { clip, isKebabCase, kebabCase, oneLine } from '../../io/text.ts';
import { linesOf, paragraphNamed } from '../documents/markdown.ts';
import { activate, deactivate } from './active.ts';
import { documentPath, mergeNotesByUnion, originFile, shownPath } from './contents.ts';
import { ARCHIVE, allWork, type Work, workInFolder } from './layouts.ts';
import { archiveMarker, isArchived } from './select.ts';
import { changing } from './worktree.ts';

const MAX_NAME = 64;
const MAX_GOAL = 200;
/** Folders of other layouts, and device names that Windows cannot check out. */
const RESERVED = /^(archive|active|readme|index|con|prn|aux|nul|(com|lpt)\d)$/;

export function assertUsableName(root: string, name: string): void {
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

/** A PDF or a Word file decodes too, but to control characters or halves of a UTF-16 pair. */
const isText = (text: string): boolean => !/[^\P{Cc}\s]|\p{Cs}/u.test(text.slice(0, 4096));

/** What a plan says it is for, or else its title. */
function goalOfPlan(file: string): string | undefined {
  const text = readText(file);
  if (text === undefined) throw new Refusal(`There is no file ${file}.`);
  if (!text.trim()) throw new Refusal(`${file} is empty, so there is no plan to keep.`);
  if (!isText(text)) throw new Refusal(`${file} is not text. Give the plan as markdown.`);
  const lines = linesOf(text);
  const title = lines.find(({ heading }) => heading)?.heading?.title;
  return paragraphNamed(lines, /^goal$/) ?? title ?? clip(oneLine(text), MAX_GOAL);
}

/** Copies a plan byte for byte, and notes that it was not written to our outline. */
function keepPlan(work: Work, from: string): void {
  const plan = documentPath(work, 'plan.md');
  if (plan !== from) {
    if (statOf(plan)) throw new Refusal(`${shownPath(work, plan)} already exists.`);
    writeAtomic(plan, readFileSync(from));
  }
  writeAtomic(originFile(work), `${JSON.stringify({ version: 1, from: basename(from) })}\n`);
}

/** Makes the folder and its task list, and makes it the active work. */
export function createWork(
  root: string,
  name: string,
  options: { goal?: string; folder?: string; from?: string; now: Date },
): Work {
  assertUsableName(root, name);
  const planned = options.from && goalOfPlan(options.from);
  const goal = oneLine(options.goal || planned || '');
  const work = workInFolder(root, options.folder ?? join(root, 'plans', name));
  if (work.folder === root)
    throw new Refusal('Work needs a folder of its own, not the top of the project.');
  changing(work, () => {
    if (statOf(work.tasksFile)) throw new Refusal(`${shownPath(work)} already exists.`);
    if (options.from) keepPlan(work, options.from);
    writeAtomic(work.tasksFile, `# ${name}\n${goal && `\n**Goal:** ${goal}\n`}`);
    mergeNotesByUnion(work);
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
