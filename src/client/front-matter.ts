import matter from 'gray-matter';
import { messageOf } from '../io/errors.ts';
import { isObject, type JsonObject } from '../io/json.ts';

export interface FrontMatter {
  present: boolean;
  data: JsonObject;
  body: string;
  /** The file's line, from 1, on which the body starts. */
  bodyLine: number;
  /** Keys whose values are valid YAML only once quoted. The client does that for most of them. */
  unquoted: string[];
  /** Why the block could not be read. */
  error?: string;
}

/** The client ends the block at the first `---`, even in the middle of a line. */
const BLOCK = /^---[ \t]*\n([\s\S]*?)---[ \t]*\n?/;
const NEEDS_QUOTES = /[{}[\]*&#!|>%@`]|: /;
const MAX_VALUES = 10_000;

// Only the YAML engine is called, since gray-matter itself executes a block that opens with `---js`.
const { yaml: engine } = (
  matter as unknown as { engines: { yaml: { parse(text: string, options: object): unknown } } }
).engines;

/** Aliases can make a few lines stand for billions of values, or for a loop. */
function checkSize(data: JsonObject): void {
  const values: unknown[] = [data];
  for (const value of values) {
    if (value && typeof value === 'object')
      for (const child of Object.values(value)) values.push(child);
    if (values.length > MAX_VALUES)
      throw new Error(`it holds more than the limit of ${MAX_VALUES} values`);
  }
}

function parseYaml(yaml: string): JsonObject {
  // `json` lets a repeated key win, and the client has no dates.
  const data = engine.parse(yaml, { json: true }) ?? {};
  if (!isObject(data)) throw new Error('expected keys and values');
  const asWritten = (value: unknown) =>
    value instanceof Date ? value.toISOString().replace('T00:00:00.000Z', '') : value;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, asWritten(value)]));
}

function parses(yaml: string): boolean {
  try {
    return Boolean(parseYaml(yaml));
  } catch {
    return false;
  }
}

/** The client's second try at a block that is not valid YAML. It quotes the `>` of folded text too, and then fails. */
function repaired(yaml: string): string {
  return yaml
    .replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length))
    .replace(/^([A-Za-z_-]+):[ \t]+(\S.*)$/gm, (line, key: string, rest: string) => {
      const value = rest.trimEnd();
      return /^(["']).*\1$/.test(value) || !NEEDS_QUOTES.test(value)
        ? line
        : `${key}: ${JSON.stringify(value)}`;
    });
}

const keysNeedingQuotes = (yaml: string): string[] =>
  [...yaml.matchAll(/^([\w-]+):[ \t]+\S.*$(?!\n[ \t]+\S)/gm)].flatMap(([line, key = '']) =>
    parses(line) ? [] : key,
  );

/** Reads a skill, command or agent as the client does. Slow to import: keep it off the hot path. */
export function readFrontMatter(source: string): FrontMatter {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const [block, yaml] = BLOCK.exec(text) ?? [];
  if (block === undefined || yaml === undefined)
    return { present: false, data: {}, body: text, bodyLine: 1, unquoted: [] };
  const valid = parses(yaml);
  const unquoted = valid ? [] : keysNeedingQuotes(yaml);
  const found = {
    present: true,
    body: text.slice(block.length),
    bodyLine: block.split('\n').length,
    unquoted,
  };
  try {
    const data = parseYaml(valid ? yaml : repaired(yaml));
    checkSize(data);
    return { ...found, data };
  } catch (error) {
    return { ...found, data: {}, error: messageOf(error).split('\n')[0] };
  }
}
