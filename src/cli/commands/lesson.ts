import { isAbsolute, join, resolve } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { UsageError } from '../../io/errors.ts';
import { isInside, relativePath, statOf } from '../../io/files.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import {
  addLesson,
  LESSONS,
  type Lesson,
  orphansAmong,
  readLessons,
  removeLesson,
} from '../../work/notes/lessons.ts';
import { command } from '../command.ts';

const lineOf = ({ id, text, files }: Lesson): string => `${id} (${files.join(', ')})\n  ${text}`;

/** From the project's top, unless it is there only as seen from the current folder. */
function entryOf(root: string, cwd: string, given: string): string {
  const stem = given.replace(/[^/]*[*?{].*/, '');
  const isFromTop = stem && !isAbsolute(given) && statOf(join(root, stem));
  const path = resolve(isFromTop || !stem || !statOf(resolve(cwd, stem)) ? root : cwd, given);
  if (!given || !isInside(root, path))
    throw new UsageError(`--files must be in the project (was "${given}").`);
  return relativePath(root, path) || '.';
}

const add = command({
  name: 'lesson add',
  args: '<text...>',
  summary: 'Keep a lesson, to be told when a file that it covers is edited or named in a task',
  options: { files: { value: 'glob', repeatable: true, help: 'The files that it is about' } },
  run({ args, options, host }) {
    if (!options.files)
      throw new UsageError('--files is missing: which files is the lesson about?');
    const root = workRoot(host);
    const files = options.files.map((given) => entryOf(root, host.cwd, given));
    const lesson = addLesson(root, args.join(' '), files);
    const file = `${LESSONS}/${lesson.id}.json`;
    const text = [
      `Saved ${file}. Commit it with the work.`,
      askGit(root, 'check-ignore', file) && 'Git ignores that file, so no one else would get it.',
      orphansAmong(root, [lesson]).length > 0 && `No file matches ${files.join(', ')} yet.`,
    ];
    return { json: { ...lesson, file }, text: text.filter(Boolean).join('\n') };
  },
});

const list = command({
  name: 'lesson list',
  summary: "Show the project's lessons",
  run({ host }) {
    const { lessons, problems } = readLessons(workRoot(host));
    const text = [...lessons.map(lineOf), ...problems].join('\n');
    return { json: { lessons, problems }, text: text || 'There are no lessons yet.' };
  },
});

const remove = command({
  name: 'lesson remove',
  args: '<id>',
  summary: 'Delete a lesson',
  run({ args: [id = ''], host }) {
    removeLesson(workRoot(host), id);
    return { json: { removed: id }, text: `Removed ${id}.` };
  },
});

export const commands = [add, list, remove];
