/** The parts of the Language Server Protocol that are used here. */
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Diagnostic } from '../diagnostic.ts';

const ERROR = 1;
const TYPESCRIPT_SOURCES = ['ts', 'js', 'typescript'];

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

export interface ServerDiagnostic {
  range: Range;
  severity?: number;
  code?: number | string;
  source?: string;
  message: string;
}

export interface FileChange {
  path: string;
  kind: 'created' | 'changed' | 'deleted';
}

export const uriOf = (path: string): string => pathToFileURL(path).href;

/** Servers spell one URI in several ways, so only paths are compared. */
export const pathOf = (uri: string): string => (uri.startsWith('file:') ? fileURLToPath(uri) : uri);

function codeOf({ code, source }: ServerDiagnostic): Diagnostic['code'] {
  if (typeof code !== 'number') return code || 'error';
  // svelte-check gives -1 to what its parser refuses.
  if (code < 0) return 'error';
  const isTypeScripts = source === undefined || TYPESCRIPT_SOURCES.includes(source);
  return isTypeScripts && code >= 1000 ? code : `${source ?? 'error'}(${code})`;
}

/** Warnings and hints are left out. */
export const errorsAmong = (file: string, items: ServerDiagnostic[]): Diagnostic[] =>
  items
    .filter(({ severity = ERROR }) => severity === ERROR)
    .map((item) => ({
      file,
      line: item.range.start.line + 1,
      column: item.range.start.character + 1,
      code: codeOf(item),
      message: item.message,
    }))
    .sort((a, b) => a.line - b.line || a.column - b.column);

/** Undefined stands for a file that does not exist. */
export function changeOf(path: string, earlier?: string, now?: string): FileChange[] {
  if (earlier === now) return [];
  if (now === undefined) return [{ path, kind: 'deleted' }];
  return [{ path, kind: earlier === undefined ? 'created' : 'changed' }];
}
