import {
  applyEdits,
  createScanner,
  findNodeAtLocation,
  modify,
  type Node,
  parseTree,
} from 'jsonc-parser';
import { lineEndOf } from './encoding.ts';
import { isObject, type JsonObject } from './json.ts';

const indentStepOf = (text: string): string => /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';

function isFollowedByComma(text: string, offset: number): boolean {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',';
}

/** Only inserts. The library's own `modify` would reformat neighbours and move a trailing comment to the new key. */
function withProperty(text: string, object: Node, key: string, value: unknown): string {
  const lineEnd = lineEndOf(text);
  const step = indentStepOf(text);
  const outer = indentAt(text, object.offset);
  const close = object.offset + object.length - 1;
  const end = text.slice(0, close).trimEnd().length;
  const last = object.children?.at(-1);
  const lastEnd = last ? last.offset + last.length : end;
  const comma = last && !isFollowedByComma(text, lastEnd) ? ',' : '';
  const property = `\n${JSON.stringify(key)}: ${JSON.stringify(value, null, step)}`.replaceAll(
    '\n',
    lineEnd + outer + step,
  );
  const closing = /[\r\n]/.test(text.slice(end, close)) ? '' : lineEnd + outer;
  return (
    text.slice(0, lastEnd) + comma + text.slice(lastEnd, end) + property + closing + text.slice(end)
  );
}

/** Adds the keys of `wanted` that a valid JSONC object lacks, at any depth. Nothing that is there changes. */
export function withMissingKeys(
  source: string,
  wanted: JsonObject,
  path: string[] = [],
): { text: string; added: string[] } {
  let text = source;
  const added: string[] = [];
  for (const [key, value] of Object.entries(wanted)) {
    const root = parseTree(text, [], { allowTrailingComma: true });
    const object = root && findNodeAtLocation(root, path);
    if (object?.type !== 'object') break;
    if (!findNodeAtLocation(object, [key])) {
      text = withProperty(text, object, key, value);
      added.push([...path, key].join('.'));
    } else if (isObject(value)) {
      const inner = withMissingKeys(text, value, [...path, key]);
      text = inner.text;
      added.push(...inner.added);
    }
  }
  return { text, added };
}

/** Sets a value, or appends to a list when the path ends in -1, with the indentation and line ends of `style`. */
export function withValueAt(
  text: string,
  path: (string | number)[],
  value: unknown,
  style: string,
): string {
  const step = indentStepOf(style);
  const formattingOptions = {
    insertSpaces: step[0] === ' ',
    tabSize: step.length,
    eol: lineEndOf(style),
  };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
}
