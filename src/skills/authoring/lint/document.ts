import { type FrontMatter, readFrontMatter } from '../../../client/front-matter.ts';
import { switchValue } from '../../../io/env.ts';
import { type Line, linesOf } from '../markdown.ts';
import type { Roots } from '../roots.ts';
import type { Kind } from '../vocabulary.ts';
import type { Edit } from './finding.ts';

export interface Document extends FrontMatter {
  kind: Kind;
  file: string;
  roots: Roots;
  text: string;
  /** The front matter with its two marks. */
  head: Line[];
  bodyLines: Line[];
}

export function documentOf(kind: Kind, file: string, text: string, roots: Roots): Document {
  const matter = readFrontMatter(text);
  const lines = matter.present ? linesOf(text) : [];
  const head = lines.slice(
    0,
    lines.findIndex((line) => line.number > 1 && line.text.includes('---')) + 1,
  );
  const last = head.at(-1);
  const offset = last ? last.start + last.text.length + last.end.length : 0;
  // Split again, since a fence mark in a description opens nothing in the body.
  const bodyLines = linesOf(text.slice(offset)).map((line) => ({
    ...line,
    number: line.number + head.length,
    start: line.start + offset,
  }));
  return { ...matter, kind, file, roots, text, head, bodyLines };
}

/** A top-level key and its value as they are written. */
export interface Entry {
  line: Line;
  /** What follows the colon on the key's own line. */
  value: string;
  /** The key's line and those that continue its value. */
  lines: Line[];
}

export function entryOf({ head }: Document, key: string): Entry | undefined {
  const index = head.findLastIndex(({ text }) => text.startsWith(`${key}:`));
  const line = head[index];
  if (!line) return undefined;
  const rest = head.slice(index + 1, -1);
  const next = rest.findIndex(({ text }) => /^[^\s-]/.test(text));
  const continued = rest.slice(0, next < 0 ? undefined : next).filter(({ text }) => text.trim());
  return { line, value: line.text.slice(key.length + 1).trim(), lines: [line, ...continued] };
}

export const lineOf = (document: Document, key: string): number =>
  entryOf(document, key)?.line.number ?? 1;

/** Replaces a value that is written on one line. */
export function valueEdit(document: Document, key: string, text: string): Edit | undefined {
  const entry = entryOf(document, key);
  if (!entry?.value || entry.lines.length > 1) return undefined;
  return {
    offset: entry.line.start + entry.line.text.lastIndexOf(entry.value),
    length: entry.value.length,
    text,
  };
}

export const applyEdit = (text: string, edit: Edit): string =>
  text.slice(0, edit.offset) + edit.text + text.slice(edit.offset + edit.length);

export function switchOf({ data }: Pick<Document, 'data'>, key: string): boolean | undefined {
  return typeof data[key] === 'object' ? undefined : switchValue(String(data[key]));
}

/** Quoted where YAML would read a number or a switch. */
export const nameAsYaml = (name: string): string =>
  /^(\d|(true|false|null)$)/.test(name) ? `"${name}"` : name;
