import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Refusal } from '../../../io/errors.ts';
import { isFile, isFolder, readText, rewriteText, writeAtomic } from '../../../io/files.ts';
import { filesUnder } from '../skill-files.ts';
import { stripClutter } from './clutter.ts';

/** The Markdown and text files at a path, with the name that each has there. */
export function notesAt(path: string): { file: string; name: string }[] {
  const files = isFolder(path)
    ? filesUnder(path).map((name) => ({ file: join(path, name), name }))
    : [{ file: path, name: basename(path) }];
  return files.filter(
    ({ file }) =>
      /\.(mdx?|markdown|txt|rst)$/i.test(file) && isFile(file) && readText(file)?.trim(),
  );
}

/**
 * Works on copies, so that formatting and removing the research never touch the user's own files.
 */
export function importResearch(source: string, folder: string): void {
  const notes = notesAt(source);
  if (!notes.length)
    throw new Refusal(`${source} holds no Markdown or text file to use as research.`);
  for (const { file, name } of notes) writeAtomic(join(folder, name), readFileSync(file));
}

/**
 * Returns the files that changed. In reStructuredText, code cannot be told from clutter by
 * Markdown's rules.
 */
export const formatNotes = (path: string): string[] =>
  notesAt(path).flatMap(({ file }) =>
    !/\.rst$/i.test(file) && rewriteText(file, stripClutter) ? file : [],
  );
