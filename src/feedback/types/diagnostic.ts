import { isInside, relativePath } from '../../io/files.ts';
import { clip, oneLine } from '../../io/text.ts';

const MAX_MESSAGE = 400;

/** A compiler error. Lines and columns count from 1. */
export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  code: number;
  message: string;
}

export const shownPath = (base: string, file: string): string =>
  isInside(base, file) ? relativePath(base, file) : file;

export const describe = (base: string, { file, line, column, code, message }: Diagnostic): string =>
  `${shownPath(base, file)}:${line}:${column} TS${code} ${clip(oneLine(message), MAX_MESSAGE)}`;
