import { resolve } from 'node:path';
import { projectFiles } from '../../git/files.ts';
import { isFile, readText } from '../../io/files.ts';
import type { Line } from '../documents/markdown.ts';
import type { Flaw } from './finding.ts';

const CITATION =
  /(?<![\w@./:[\]-])([\w@./[\]-]{1,300}\.[A-Za-z]\w{0,9}):(\d+)(?:[-–](\d+))?(?![\w/])/g;
const HOST_AND_PORT = /^[^/]*\.(com|org|net|io|dev|app|local|localhost|internal|test|example)$/;

/** `file:line` citations that point at nothing. Files in `changed` are excused, as finished tasks moved their lines. */
export function citationFlaws(lines: Line[], root: string, changed: Set<string>): Flaw[] {
  let everyFile: string[] | undefined;
  function locate(cited: string): string | undefined {
    if (isFile(resolve(root, cited))) return cited;
    everyFile ??= projectFiles(root) ?? [];
    return everyFile.find((file) => file.endsWith(`/${cited}`));
  }

  function flawOf([, written = '', first, last = first]: RegExpExecArray): string | undefined {
    const cited = written.replace(/^\[(?![^/]*\])/, '');
    const file = locate(cited);
    if (changed.has(file ?? cited) || (!file && HOST_AND_PORT.test(cited))) return undefined;
    if (!file) return `${cited}:${first} is cited, but there is no such file.`;
    const text = readText(resolve(root, file)) ?? '';
    const length = text.replace(/\n$/, '').split('\n').length;
    const fits = Number(first) >= 1 && Math.max(Number(first), Number(last)) <= length;
    return fits ? undefined : `${cited}:${last} is cited, but the file has ${length} lines.`;
  }

  return lines.flatMap(({ text, fenced, number: line }) => {
    const citations = fenced ? [] : [...text.matchAll(CITATION)];
    const messages = citations.flatMap((citation) => flawOf(citation) ?? []);
    return messages.map((message) => ({ line, message }));
  });
}
