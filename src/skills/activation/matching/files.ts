import { resolve } from 'node:path';
import { isFile, isInside, readText, realPath, relativePath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { type Pattern, patternFinder, withinLimit } from './pattern.ts';

const MAX_NAMED_FILES = 50;
const MAX_PATH = 260;
const LOOKS_LIKE_A_FILE = /[^.]\/.|\.[a-z]\w*$|^[A-Z]\w*file$|^[A-Z]{6,}$/;
/** Chinese, Japanese and Korean put no space round a path. */
const ATTACHED_PROSE = /^[\u3040-\ud7af]+(?=[a-z])|(?<=\.\w+)[\u3040-\ud7af].*/gi;
const LIBRARY_NAME =
  /^(node|next|nuxt|nest|vue|react|express|three|chart|d3|ember|alpine|solid)\.js$/i;

export interface FileTriggers {
  /** Sources of regular expressions. With none, any path will do. */
  paths: string[];
  exclusions: string[];
  contents: Pattern[];
  createOnly?: boolean;
}

export interface ProjectFile {
  /** From the project's root. */
  path: string;
  exists: boolean;
  /** Read only when a rule asks. Undefined when there is none to judge by. */
  text(): string | undefined;
}

/** A file that is too large or unreadable has no text for rules. */
function textOf(path: string): string | undefined {
  try {
    return readText(path);
  } catch {
    return undefined;
  }
}

/** Undefined outside the project, where no rule applies. */
export function projectFile({ projectDir }: Host, absolute: string): ProjectFile | undefined {
  const [root, path] = isInside(projectDir, absolute)
    ? [projectDir, absolute]
    : [realPath(projectDir), realPath(absolute)];
  if (!isInside(root, path)) return undefined;
  let read: { text?: string } | undefined;
  const text = () => {
    read ??= { text: textOf(path) };
    return read.text;
  };
  return { path: relativePath(root, path), exists: isFile(path), text };
}

/** The first files that a prompt names, whether or not they exist yet. */
export function filesNamedIn(prompt: string, host: Host): ProjectFile[] {
  const text = withinLimit(prompt).replaceAll(host.projectDir, '.').replaceAll('\\', '/');
  const quoted =
    text.match(/(?<=["`])[^"`\n]{1,260}(?=["`])/g)?.filter((name) => /^\S+\/.* /.test(name)) ?? [];
  const names = new Set<string>();
  const words = text.split(/[\s"'`,;<>\u3000-\u303f\uff00-\uff20]+/);
  for (const word of new Set([...quoted, ...words])) {
    if (word.length > MAX_PATH || word.includes('://')) continue;
    const name = word.replace(ATTACHED_PROSE, '').replace(/^[(@]+|(:\d+|#L[\d-]+|[.:!?)])+$/g, '');
    if (LOOKS_LIKE_A_FILE.test(name) && !LIBRARY_NAME.test(name)) names.add(name);
    if (names.size === MAX_NAMED_FILES) break;
  }
  return [...names].flatMap((name) => {
    const nearby = resolve(host.cwd, name);
    return projectFile(host, isFile(nearby) ? nearby : resolve(host.projectDir, name)) ?? [];
  });
}

/**
 * The path must fit and, where the rule has content patterns and there is text to judge by, the
 * text as well.
 */
export async function triggersOn(triggers: FileTriggers, file: ProjectFile): Promise<boolean> {
  const { paths, exclusions, contents, createOnly } = triggers;
  const fits = (source: string) => new RegExp(source).test(file.path);
  if ((createOnly && file.exists) || (paths.length && !paths.some(fits)) || exclusions.some(fits))
    return false;
  const text = contents.length ? file.text() : undefined;
  return text === undefined ? paths.length > 0 : Boolean(await patternFinder(text)(contents));
}
