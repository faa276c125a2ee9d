import { readBox } from '../documents/box.ts';
import { type Line, labelOf, plainTitle, sectionsOf } from '../documents/markdown.ts';
import type { Task } from '../documents/task-list.ts';
import type { Flaw } from './finding.ts';

/** Each part is a heading or a bold label inside its section. */
const OUTLINE: [section: string, parts: Record<string, RegExp>][] = [
  [
    'Overview',
    {
      Problem: /^problem/,
      Purpose: /^purpose/,
      'In scope': /^in( scope)?$/,
      'Out of scope': /^out( of scope)?$/,
    },
  ],
  [
    'Solution Design',
    {
      Architecture: /architecture/,
      Rationale: /rationale/,
      'Technical Specification': /^technical spec/,
    },
  ],
  ['Implementation Strategy', {}],
];

const MARK = /\[(CREATE|MODIFY|REMOVE)\]/;

const sectionNamed = (lines: Line[], name: string) =>
  sectionsOf(lines, new RegExp(`^${name}$`, 'i'))[0];

export const isFullPlan = (lines: Line[]): boolean =>
  OUTLINE.some(([name]) => sectionNamed(lines, name));

function partName(line: Line): string {
  if (line.heading) return plainTitle(line.heading.title);
  const text = line.text.replace(/^\s*[-*+] /, '');
  return (
    labelOf({ ...line, text })?.name ??
    (line.fenced ? '' : plainTitle(/^[\w ]{2,30}:/.exec(text)?.[0] ?? ''))
  );
}

export function outlineFlaws(lines: Line[]): Flaw[] {
  return OUTLINE.flatMap(([name, parts]) => {
    const section = sectionNamed(lines, name);
    if (!section) return [{ line: 1, message: `The plan needs a section "${name}".` }];
    const line = section.heading.number;
    if (!section.body.some(({ text, heading }) => !heading && text.trim()))
      return [{ line, message: `${name} is empty.` }];
    const names = section.body.map(partName);
    const missing = Object.keys(parts).filter(
      (part) => !names.some((found) => parts[part]?.test(found)),
    );
    if (name === 'Solution Design' && !section.body.some(({ text }) => MARK.test(text))) {
      missing.push('a file tree marked [CREATE], [MODIFY] or [REMOVE]');
    }
    return missing.map((part) => ({ line, message: `${name} needs ${part}.` }));
  });
}

export const checklistFlaws = (lines: Line[]): Flaw[] =>
  lines
    .filter(({ text, fenced }) => !fenced && readBox(text))
    .map(({ number }) => ({
      line: number,
      message: 'A plan has no checklists; boxes belong in tasks.md.',
    }));

/** The paths that the file tree marks, put together from its indentation. */
function markedFiles(lines: Line[]): { path: string; line: number }[] {
  let folders: { indent: number; path: string }[] = [];
  return lines.flatMap(({ text, number, fenced }) => {
    const bare = text.replace(/\**`?\[(CREATE|MODIFY|REMOVE)\]`?\**:?\s*/, '');
    const [, drawing = '', entry = ''] =
      /^((?:[\s│├└─|*+-]|`(?=-))*)(`[^`]+`|\S*)/.exec(bare) ?? [];
    const name = entry.replace(/`|\*\*|[:,]$/g, '');
    folders = folders.filter(({ indent }) => indent < drawing.length);
    const path = `${folders.at(-1)?.path ?? ''}${name}`.replace(/^\.?\//, '');
    // Outside a fence, only a path counts: a sentence may mention a mark.
    const isEntry = fenced ? /^[^#`~]/.test(entry) || entry.length > 3 : /\/|\.\w/.test(name);
    if (!isEntry || !name) return [];
    folders.push({
      indent: drawing.length,
      path: path.replace(/([^/])$/, '$1/').replace(/^\.\/$/, ''),
    });
    return MARK.test(text) ? [{ path, line: number }] : [];
  });
}

export function unassignedFiles(lines: Line[], tasks: Task[]): Flaw[] {
  const named = tasks.flatMap(({ files, text }) => [
    ...files,
    ...(text.match(/[\w@[\]./-]+[./][\w/]+/g) ?? []),
  ]);
  const entries = [...new Set(named)].map((entry) =>
    entry.replace(/[^/]*\*.*/, '').replace(/\/?$/, '/'),
  );
  // The tree may start with the project's own name.
  const spellings = (path: string) =>
    [path, path.replace(/^[^/]+\/(?=.)/, '')].map((spelling) => spelling.replace(/\/?$/, '/'));
  const hasTask = (path: string) =>
    spellings(path).some((own) =>
      entries.some((entry) => entry.startsWith(own) || own.startsWith(entry)),
    );
  return markedFiles(sectionNamed(lines, 'Solution Design')?.body ?? lines)
    .filter(({ path }) => !hasTask(path))
    .map(({ path, line }) => ({
      line,
      message: `${path} is marked in the file tree, but no task lists it under files.`,
    }));
}
