import { basename, dirname, join } from 'node:path';
import { readText, statOf } from '../../../io/files.ts';
import { isProse, type Line, linesOf, linksIn } from '../markdown.ts';
import { filesUnder } from '../skill-files.ts';
import type { Document } from './document.ts';
import { type FileFinding, type Finding, inFile } from './finding.ts';
import { checkLinks, fileLinks } from './links.ts';
import { checkMachinePaths } from './machine-paths.ts';

const MAX_LINES_WITHOUT_CONTENTS = 100;
const MAX_REFERENCE_BYTES = 2 ** 20;
const CONTENTS =
  /^(#{1,6}\s+|\*\*)?[^\w\s]*\s*((table of )?contents|toc|index|in this \w+|sections|quick nav\w*|目录|目次)\W*$/i;
/** Files that are output or about the skill, rather than read as guidance. */
const NOT_GUIDANCE =
  /(^|\/)(templates?|assets|examples?|evals|tests?|fixtures)\/|template|(^|\/)(readme|changelog|license|skill)\.md$/i;

function* checkContents(lines: Line[]): Generator<Finding> {
  const top = lines.slice(0, 60).filter(isProse);
  const hasAnchors = linksIn(top).filter(({ target }) => target.startsWith('#')).length >= 2;
  if (
    lines.length <= MAX_LINES_WITHOUT_CONTENTS ||
    hasAnchors ||
    top.some(({ text }) => CONTENTS.test(text))
  )
    return;
  const sections = lines.filter((line) => isProse(line) && /^## \S/.test(line.text));
  const [first] = sections;
  const list = sections.map(({ text }) => `- ${text.slice(3).trim()}`);
  yield {
    category: 'references',
    line: 1,
    advice: true,
    description: `This reference has ${lines.length} lines and no contents list, and Claude may read only its start.`,
    fix:
      first && sections.length > 1 && top.includes(first)
        ? {
            offset: first.start,
            length: 0,
            text: ['## Contents', '', ...list, '', ''].join(first.end),
          }
        : { propose: 'Divide it into sections, and list them under "## Contents" at the top.' },
  };
}

/** Whether the text holds the file's whole name, after no folder but its own. */
function names(text: string, path: string): boolean {
  const name = basename(path);
  return text
    .split(name)
    .slice(0, -1)
    .some((before) => {
      const folders = /[\w./-]*$/.exec(before.slice(-200))?.[0] ?? '';
      const written = `/${folders.replace(/^(\.*\/)+/, '')}${name}`;
      return `/${path}`.endsWith(written) || written.endsWith(`/${path}`);
    });
}

/** The Markdown files that a SKILL.md leads to. */
export function checkReferences(skill: Document): FileFinding[] {
  const folder = dirname(skill.file);
  const linked = new Set(fileLinks(skill.bodyLines, [folder]).map(({ file }) => file));
  const isNamed = (path: string) => linked.has(join(folder, path)) || names(skill.body, path);
  const isFolderNamed = (path: string) =>
    path.includes('/') &&
    new RegExp(`${dirname(path).replace(/\W/g, '\\$&')}/(?![\\w-])`).test(skill.body);
  const isSmall = (path: string) =>
    (statOf(join(folder, path))?.size ?? Infinity) <= MAX_REFERENCE_BYTES;
  const files = filesUnder(folder).filter(isSmall);
  const references = files.filter((path) => /\.md$/i.test(path) && !NOT_GUIDANCE.test(path));
  const unreached = new Set(references.filter((path) => !isNamed(path) && !isFolderNamed(path)));

  function* check(path: string): Generator<Finding> {
    const text = readText(join(folder, path)) ?? '';
    const lines = linesOf(text);
    const from = dirname(join(folder, path));
    const links = fileLinks(lines, [from, folder]);
    yield* checkLinks(links, from, (target) => isNamed(path) && target.endsWith('.md'));
    for (const target of unreached.has(path) ? [] : unreached) {
      const link = links.find(({ file }) => file === join(folder, target));
      const line =
        link?.line ??
        (names(text, target) && lines.find((line) => isProse(line) && names(line.text, target)));
      if (!line) continue;
      yield {
        category: 'references',
        line: line.number,
        // A bare name may be that of a file in the user's project.
        advice: !link,
        description: `${target} is nested: SKILL.md reaches it only through this file. Keep references one level deep.`,
        fix: { propose: `Link to ${target} from SKILL.md, saying when to read it.` },
      };
    }
    yield* checkContents(lines);
    yield* checkMachinePaths(lines, true);
  }

  const scripts = files.filter((path) => /^scripts\/.*\.(sh|py|[cm]?[jt]s|rb|ps1)$/.test(path));
  const checkScript = (file: string) =>
    inFile(file, checkMachinePaths(linesOf(readText(file) ?? ''), true));
  return [
    ...references
      .filter((path) => !unreached.has(path) || /^references?\//.test(path))
      .flatMap((path) => inFile(join(folder, path), check(path))),
    ...scripts.flatMap((path) => checkScript(join(folder, path))),
  ];
}
