import { readBox } from './box.ts';
import { codeSpansIn, type Line } from './markdown.ts';

/** "Files", "Files to create" or "Files changed". */
const FILES = String.raw`files?(?: to \w+| \w+ed)?`;
const TRANSLATED = '文件|檔案|ファイル|파일|archivos|arquivos|fichiers|dateien|файлы';
const LABEL = new RegExp(
  String.raw`^(?:[-*+] |#+ )?\**(?:${FILES}|${TRANSLATED})\**\s*(?:[:：]\**|$)(.*)`,
  'i',
);
const ITEM = /^\s*(?:[-*+]|\d+[.)])\s+(.*)/;
/** Such as "Create:" or "**Modify (tests):**". */
const VERB = /^\**(\p{L}[\p{L} /()-]{1,30}?)\**(?:[:：]\**\s+|[:：]\**(?=`)|：)/u;
/** Where a line such as "Create `a.ts`; Test `b.ts`" goes on with another verb. */
const NEXT_VERB = /(?<=[`)]) ?[;.] (?=\**(?:create|modify|test|add|update|delete)s?\b[*: ]+`)/i;
const ONLY_READ = /^(read|reference|refs?|see|inspect|no changes?)\b/i;
/** Paths in code, with nothing but punctuation, "and" or a remark in brackets between them. */
const RUN_OF_SPANS = /`[^`]+`(?:(?:[\s,;+&、，→]|->|and|to|\([^()]*\))*`[^`]+`)*/;
/** Outside code marks, a word is a path if it has a folder or an ending, or is a `Makefile`. */
const BARE_PATH = /^[\w@.[\]()*{},/\\-]*([./][\w*/-]+|\b[A-Z][a-z]+file)$/;

const withoutLines = (path: string): string => path.replace(/(?::[~L]?\d.*|#L\d.*|::.*)$/, '');
const isInProject = (path: string): boolean => !/^([/~]|[a-z]+:)|[\s<]|\(\)$/i.test(path);

function codedPaths(text: string): string[] {
  const run = RUN_OF_SPANS.exec(text)?.[0] ?? '';
  // Brackets outside code hold remarks, and code in those names functions, not files.
  return codeSpansIn(run.replace(/(`[^`]+`)|\([^()]*\)/g, '$1'));
}

/** The paths that open a text such as "`a.ts:10-20`, `b.ts` (see `run`)" or "a.ts; b.ts". */
export function pathsIn(text: string): string[] {
  const bare = text
    .split(/[,;]\s|[;\n]|,(?![^{]*\})/)
    .map((part) => withoutLines(part.trim().split(/\s/)[0] ?? ''))
    .filter((word) => BARE_PATH.test(word) && !/^n\/a$/i.test(word));
  const opensBare = bare[0] !== undefined && text.trimStart().startsWith(bare[0]);
  return (text.includes('`') && !opensBare ? codedPaths(text) : bare)
    .map((path) => withoutLines(path).replaceAll('\\', '/').replace(/^\.\//, ''))
    .filter((path) => path && isInProject(path));
}

function pathsOfEntry(entry: string): string[] {
  const [lead = '', verb = ''] = VERB.exec(entry.trim()) ?? [];
  return ONLY_READ.test(verb) ? [] : pathsIn(entry.trim().slice(lead.length));
}

/** The files after a `**Files:**` label, on its line or in the list below it. */
export function listedFiles(body: Line[]): string[] {
  const entries: string[] = [];
  let isInList = false;
  for (const { text, fenced } of body) {
    if (!text.trim()) continue;
    const afterLabel = fenced ? undefined : LABEL.exec(text.trim())?.[1];
    const isStep = fenced || readBox(text) || /^\W*step \d/i.test(text);
    const item = isStep ? undefined : ITEM.exec(text)?.[1];
    const isWrapped = !isStep && /^\s/.test(text);
    if (afterLabel !== undefined) entries.push(...afterLabel.split(NEXT_VERB));
    else if (isInList && item) entries.push(item);
    isInList = afterLabel !== undefined || (isInList && (item !== undefined || isWrapped));
  }
  return [...new Set(entries.flatMap(pathsOfEntry))];
}
