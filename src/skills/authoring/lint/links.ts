import { dirname, join, resolve } from 'node:path';
import { isFolder, namesIn, statOf } from '../../../io/files.ts';
import { didYouMean } from '../../../io/text.ts';
import { isProse, type Line, type Link, linksIn } from '../markdown.ts';
import type { Document } from './document.ts';
import type { Finding } from './finding.ts';

const category = 'links';
/** Addresses, anchors, paths on a web site, and placeholders. */
const NOT_A_FILE =
  /^([a-z][\w+.-]*:|[#/~@]|www\.)|[{}<>$*|…]|\.\.\.|^[^./\\]*$|^\w+\.$|(^|\/)path\/to\//i;
const BUNDLED = /^(\.\/)?(references?|scripts|templates|workflows|assets|examples)\//;

function pathOf(target: string): string | undefined {
  const [path = ''] = target.split(/[#?]/);
  if (NOT_A_FILE.test(path)) return undefined;
  try {
    return decodeURIComponent(path).replace(/:\d+(-\d+)?$/, '');
  } catch {
    return path;
  }
}

/** The path as the disk spells it, so that the answer is the same where case does not matter. */
function onDisk(base: string, path: string): string | undefined {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    const names = /^\.{0,2}$/.test(part) ? [part] : namesIn(join(base, ...parts));
    const found = names.includes(part)
      ? part
      : names.find((name) => name.toLowerCase() === part.toLowerCase());
    if (found === undefined) return undefined;
    parts.push(found);
  }
  return statOf(join(base, ...parts)) && parts.join('/');
}

export interface FileLink extends Link {
  path: string;
  /** Absolute; undefined when the link is broken. */
  file?: string;
  spelling?: string;
}

/** Links to files, each looked up under the first of `bases` that has it. */
export function fileLinks(lines: Line[], bases: string[]): FileLink[] {
  return linksIn(lines).flatMap((link) => {
    const path = pathOf(link.target);
    if (path === undefined) return [];
    const base = bases.find((base) => onDisk(base, path));
    const spelling = base && onDisk(base, path);
    return { ...link, path, spelling, file: base && spelling && resolve(base, spelling) };
  });
}

export function* checkLinks(
  links: FileLink[],
  from: string,
  isSure: (path: string) => boolean,
): Generator<Finding> {
  for (const { path, spelling, target, offset, line } of links) {
    const found = { category, line: line.number };
    if (spelling === undefined) {
      const guess = didYouMean(path.split('/').at(-1) ?? '', namesIn(dirname(join(from, path))));
      const fix = { propose: `Correct the path or add the file.${guess}` };
      yield {
        ...found,
        description: `The link to ${path} is broken: no such file.`,
        advice: !isSure(path),
        fix,
      };
    } else if (spelling !== path) {
      const edit = target.startsWith(path)
        ? { offset, length: path.length, text: spelling }
        : undefined;
      const description = `The link to ${path} works only on some systems: the path is ${spelling}.`;
      yield { ...found, description, fix: edit ?? { propose: `Write ${spelling}.` } };
    }
  }
}

/**
 * Bundled files named in code spans or after a variable. Outside a link they may be examples, so
 * that is advice.
 */
function* checkMentions({ kind, file, roots, bodyLines }: Document): Generator<Finding> {
  const folder = dirname(file);
  const variables: Record<string, string | undefined> = {
    SKILL_DIR: folder,
    PLUGIN_ROOT: roots.plugin,
  };
  const mention = /\$\{CLAUDE_(SKILL_DIR|PLUGIN_ROOT)\}\/([\w./-]+\.\w+)|`([\w./-]+\.\w+)`/g;
  const linked = new Set(linksIn(bodyLines).map(({ target }) => target.split('#')[0]));
  for (const line of bodyLines) {
    for (const [whole, variable, rooted, bare = ''] of line.text.matchAll(mention)) {
      const isBundled = kind === 'skill' && isProse(line) && BUNDLED.test(bare);
      const isOwn =
        isBundled && (bare.includes('reference') || isFolder(join(folder, dirname(bare))));
      const bases = variable
        ? [variables[variable]]
        : isOwn
          ? [folder, roots.plugin, roots.project]
          : [];
      const path = rooted ?? bare;
      if (!bases[0] || bases.some((base) => base && statOf(join(base, path)))) continue;
      const fix = { propose: 'Correct the path or add the file.' };
      yield {
        category,
        line: line.number,
        advice: !linked.has(whole),
        description: `${path} is named but does not exist.`,
        fix,
      };
    }
  }
}

export function* checkOwnLinks(document: Document): Generator<Finding> {
  const { kind, file, roots, bodyLines } = document;
  const folder = dirname(file);
  const links = fileLinks(bodyLines, [folder, roots.plugin ?? folder, roots.project ?? folder]);
  // A command or agent may point at a file of whichever project it runs in.
  yield* checkLinks(
    links,
    folder,
    (path) => kind === 'skill' || path.startsWith('.') || BUNDLED.test(path),
  );
  yield* checkMentions(document);
}
