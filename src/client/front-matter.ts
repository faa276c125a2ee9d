import matter from 'gray-matter';
import { messageOf } from '../io/errors.ts';
import { isObject, type JsonObject } from '../io/json.ts';

export interface FrontMatter {
  present: boolean;
  data: JsonObject;
  body: string;
  /** The file's line, from 1, on which the body starts. */
  bodyLine: number;
  /** Keys whose values are valid YAML only once quoted, which the client does for them. */
  unquoted: string[];
  /** Why the block could not be read. */
  error?: string;
}

const BLOCK = /^---[ \t]*\n((?:[^\n]*\n)*?)---[ \t]*(?:\n|$)/;

function parseYaml(yaml: string): JsonObject {
  // We write the opening line ourselves, since gray-matter executes a block that opens with `---js`.
  // Passing options also turns off its cache, which returns empty data for text that once failed.
  const { data } = matter(`---\n${yaml}---\n`, { language: 'yaml' });
  if (!isObject(data)) throw new Error('expected keys and values');
  return data;
}

function parses(yaml: string): boolean {
  try {
    return Boolean(parseYaml(yaml));
  } catch {
    return false;
  }
}

function quoteBrokenValues(yaml: string, unquoted: string[]): string {
  return yaml.replace(/^([\w-]+):[ \t]+(\S.*)$(?!\n[ \t]+\S)/gm, (line, key: string, value: string) => {
    if (parses(`${line}\n`)) return line;
    unquoted.push(key);
    return `${key}: ${JSON.stringify(value.trimEnd())}`;
  });
}

/** Reads a skill, command or agent as the client does. Slow to import: keep it off the hot path. */
export function readFrontMatter(source: string): FrontMatter {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const [block, yaml] = BLOCK.exec(text) ?? [];
  if (block === undefined || yaml === undefined)
    return { present: false, data: {}, body: text, bodyLine: 1, unquoted: [] };
  const unquoted: string[] = [];
  const found = { present: true, body: text.slice(block.length), bodyLine: block.split('\n').length, unquoted };
  try {
    return { ...found, data: parseYaml(parses(yaml) ? yaml : quoteBrokenValues(yaml, unquoted)) };
  } catch (error) {
    return { ...found, data: {}, error: messageOf(error).split('\n')[0] };
  }
}
