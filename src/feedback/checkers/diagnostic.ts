import { isInside, relativePath } from '../../io/files.ts';
import { clip, oneLine } from '../../io/text.ts';

const MAX_MESSAGE = 400;

/** An error that a checker found. Lines and columns count from 1. */
export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  /** A number is one of TypeScript's. */
  code: number | string;
  message: string;
}

export const shownPath = (base: string, file: string): string =>
  isInside(base, file) ? relativePath(base, file) : file;

export const shownCode = (code: Diagnostic['code']): string =>
  typeof code === 'number' ? `TS${code}` : code;

export function describe(base: string, { file, line, column, code, message }: Diagnostic): string {
  const place = `${shownPath(base, file)}:${line}:${column}`;
  return `${place} ${shownCode(code)} ${clip(oneLine(message), MAX_MESSAGE)}`;
}
