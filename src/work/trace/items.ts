import { basename } from 'node:path';
import { ITEM_ID, isItemId } from '../../git/commits/item-ids.ts';
import { lineEndOf } from '../../io/encoding.ts';
import { Refusal } from '../../io/errors.ts';
import { readText, rewriteText } from '../../io/files.ts';
import { oneLine } from '../../io/text.ts';
import { documentPath, documentsOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { changing } from '../catalog/worktree.ts';
import { type Line, linesOf, sectionsOf, withBlockAppended } from '../documents/markdown.ts';
import { KINDS, type KindName, kindOf, statusesOf } from './kinds.ts';

export interface Item {
  id: string;
  kind: KindName;
  status: string;
  text: string;
  file: string;
  line: number;
}

/** Groups: up to the end of the ID, the ID, its status, the rest. In a list, a heading or a table. */
const DEFINITION = new RegExp(
  String.raw`^((?:\s*[-*+] (?:\[.\] )?|#{2,6} |\| *)[*[]*(${ITEM_ID})[\]*]*)(?: ?\(([a-z]+)\))?(.*)`,
);

/** Notes and scenarios mention items; they do not define them. */
export const definingDocuments = (work: Work): string[] =>
  documentsOf(work).filter(
    (file) => !/^(checkpoints|log|answers|test-plan)\.md$/i.test(basename(file)),
  );

function definitionIn(line: Line) {
  const [, lead = '', id = '', status, rest = ''] =
    (!line.fenced && DEFINITION.exec(line.text)) || [];
  const kind = kindOf(id);
  return kind && { lead, id, kind, status, rest };
}

export function itemsOf(work: Work): Item[] {
  return definingDocuments(work).flatMap((file) =>
    linesOf(readText(file) ?? '').flatMap((line) => {
      const found = definitionIn(line);
      if (!found) return [];
      const text = found.rest
        .replace(/^[\s:*|–—-]+/, '')
        .replace(/\|$/, '')
        .trim();
      const { id, kind, status = 'open' } = found;
      return { id, kind, status, text, file, line: line.number };
    }),
  );
}

/** Past every mention too, so that a link to a deleted item never comes to mean a new one. */
function nextId(work: Work, prefix: string): string {
  const mention = new RegExp(String.raw`\b(?=${ITEM_ID})${prefix}-(\d+)`, 'g');
  const used = documentsOf(work).flatMap((file) =>
    [...(readText(file) ?? '').matchAll(mention)].map((match) => Number(match[1])),
  );
  const id = `${prefix}-${used.reduce((a, b) => Math.max(a, b), 0) + 1}`;
  if (!isItemId(id)) throw new Refusal(`${id} is past the last ID of its kind. Split the work.`);
  return id;
}

export function addItem(work: Work, kind: KindName, text: string): { id: string; file: string } {
  const { prefix, heading, document } = KINDS[kind];
  const sectionIn = (source: string) =>
    sectionsOf(linesOf(source), new RegExp(`^${heading}$`, 'i'))[0];
  return changing(work, () => {
    const id = nextId(work, prefix);
    const entry = `- **${id}** (open): ${oneLine(text)}`;
    const file =
      definingDocuments(work).find((path) => sectionIn(readText(path) ?? '')) ??
      documentPath(work, document);
    rewriteText(file, (source) => {
      const [section, lineEnd] = [sectionIn(source), lineEndOf(source)];
      if (!section) return withBlockAppended(source, `## ${heading}\n\n${entry}`, lineEnd);
      const last = section.body.findLast((line) => line.text.trim()) ?? section.heading;
      const end = last.offset + last.text.length;
      const continuesList = /^\s*[-*+] /.test(last.text);
      const gap = lineEnd.repeat(continuesList ? 1 : 2);
      return source.slice(0, end) + gap + entry + source.slice(end);
    });
    return { id, file };
  });
}

export function setItemStatus(
  work: Work,
  id: string,
  status: string,
  note: string | undefined,
): Item {
  return changing(work, () => {
    const item = itemsOf(work).find((candidate) => candidate.id === id.toUpperCase());
    if (!item) throw new Refusal(`There is no item ${id}. \`workflow trace\` lists them.`);
    const statuses = statusesOf(item.kind);
    if (!statuses.includes(status))
      throw new Refusal(`${item.id} can be ${statuses.join(', ')}; not ${status}.`);
    rewriteText(item.file, (source) => {
      const line = linesOf(source)[item.line - 1];
      const found = line && definitionIn(line);
      if (!line || !found) return source;
      const changed = `${found.lead} (${status})${found.rest}${note ? ` Finding: ${oneLine(note)}` : ''}`;
      return source.slice(0, line.offset) + changed + source.slice(line.offset + line.text.length);
    });
    return { ...item, status };
  });
}
