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

  return lines.flatMap(({ text, fenced, number: line }) =>
    [...(fenced ? [] : text.matchAll(CITATION))].flatMap(
      ([, written = '', first, last = first]) => {
        const cited = written.replace(/^\[(?![^/]*\])/, '');
        const file = locate(cited);
        if (changed.has(file ?? cited)) return [];
        if (!file)
          return HOST_AND_PORT.test(cited)
            ? []
            : [{ line, message: `${cited}:${first} is cited, but there is no such file.` }];
        const length = (readText(resolve(root, file)) ?? '').replace(/\n$/, '').split('\n').length;
        const fits = Number(first) >= 1 && Math.max(Number(first), Number(last)) <= length;
        return fits
          ? []
          : [{ line, message: `${cited}:${last} is cited, but the file has ${length} lines.` }];
      },
    ),
  );
}
