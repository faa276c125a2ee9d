import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { namesIn, statOf, writeAtomic } from '../../io/files.ts';
import type { Memory } from '../../io/memory.ts';
import { readStored, VERSION_1 } from '../../io/stored.ts';
import { clip, didYouMean, fingerprint, kebabCase, oneLine } from '../../io/text.ts';
import { covering } from '../../proof/roles/roles.ts';
import { assertInProject } from '../catalog/worktree.ts';
import { everyFileIn } from '../evidence/hashes.ts';

export interface Lesson {
  /** Its file's name. */
  id: string;
  text: string;
  /** Paths, folders or globs, from the project's top. */
  files: string[];
}

/** A file for each lesson, named after its content, so that branches never collide. */
export const LESSONS = '.workflow/lessons';
const MAX_TEXT = 500;
const MAX_AT_ONCE = 5;
const TOLD = 'lessons';

const fileOf = (root: string, id: string): string => join(root, LESSONS, `${id}.json`);

const LESSON = { version: VERSION_1, text: 'string', files: 'string[]' } as const;

const REMEDY = 'A lesson is a JSON object with "text" and a list of "files".';

export function readLessons(root: string): { lessons: Lesson[]; problems: string[] } {
  const lessons: Lesson[] = [];
  const problems: string[] = [];
  for (const name of namesIn(join(root, LESSONS)).filter((each) => each.endsWith('.json'))) {
    const id = name.slice(0, -'.json'.length);
    const telling = { shownAs: `${LESSONS}/${name}`, remedy: REMEDY };
    const { value, problem } = readStored(fileOf(root, id), LESSON, telling);
    if (value) lessons.push({ id, text: value.text, files: value.files });
    if (problem) problems.push(problem);
  }
  return { lessons, problems };
}

export function addLesson(root: string, draft: string, files: string[]): Lesson {
  const text = oneLine(draft);
  if (!text) throw new Refusal('The lesson is empty.');
  if (text.length > MAX_TEXT)
    throw new Refusal(`The lesson has ${text.length} characters; shorten it to ${MAX_TEXT}.`);
  const opening = kebabCase(text).split('-').slice(0, 4).join('-').slice(0, 40);
  const hash = fingerprint(JSON.stringify([text, files])).slice(0, 6);
  const id = opening ? `${opening}-${hash}` : hash;
  assertInProject(root, fileOf(root, id));
  writeAtomic(fileOf(root, id), `${JSON.stringify({ version: 1, text, files }, null, 2)}\n`);
  return { id, text, files };
}

export function removeLesson(root: string, id: string): void {
  const ids = namesIn(join(root, LESSONS)).map((name) => name.replace(/\.json$/, ''));
  if (!ids.includes(id))
    throw new Refusal(
      `There is no lesson ${id}.${didYouMean(id, ids)} \`workflow lesson list\` shows them.`,
    );
  assertInProject(root, join(root, LESSONS));
  rmSync(fileOf(root, id));
}

/** As in .gitignore, a glob without a slash fits in any folder. */
const coveredBy = ({ files }: Lesson) =>
  covering(files.map((entry) => (/^[^/]*[*?{][^/]*$/.test(entry) ? `**/${entry}` : entry)));

/** The lessons about any of these files. A task may also name a folder that holds a lesson's files. */
export function lessonsAbout(root: string, paths: string[]): Lesson[] {
  const { lessons } = readLessons(root);
  return lessons.filter(
    (lesson) => paths.some(coveredBy(lesson)) || lesson.files.some(covering(paths)),
  );
}

export function orphansAmong(root: string, lessons: Lesson[]): Lesson[] {
  const files =
    lessons.length > 0 ? everyFileIn(root).filter((path) => statOf(join(root, path))) : [];
  return lessons.filter((lesson) => !files.some(coveredBy(lesson)));
}

/** The texts that this listener has not heard yet. An agent has a context of its own, so it hears anew. */
export function tellLessons(root: string, paths: string[], memory?: Memory, agent = ''): string[] {
  const lessons = lessonsAbout(root, paths);
  const told = lessons.length > 0 ? (memory?.all<string>(TOLD) ?? []) : [];
  const fresh = lessons.filter(({ id }) => !told.includes(`${agent} ${id}`)).slice(0, MAX_AT_ONCE);
  for (const { id } of fresh) memory?.add(TOLD, `${agent} ${id}`);
  return fresh.map(({ text }) => clip(oneLine(text), MAX_TEXT));
}

export const forgetToldLessons = (memory: Memory): void => memory.forget(TOLD);
