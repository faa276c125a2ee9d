import { isObject, type JsonObject, parseOrUndefined } from '../../io/json.ts';
import { runsScript, scriptsOf } from './route.ts';

/** A file that holds both code and tests. */
export interface Mixture {
  kind: 'test' | 'setup';
  split(text: string): { code: string; tests: string };
  /** One version's code with another's tests. Missing where the two cannot be taken apart. */
  combine?(codeFrom: string, testsFrom: string): string;
}

/** The index of the last line of the block of tests that starts at a line, if one starts there. */
type BlockEnd = (lines: string[], start: number) => number | undefined;

function byBlocks(kind: Mixture['kind'], endOf: BlockEnd, canMove: boolean): Mixture {
  function split(text: string) {
    const lines = text.split(/\r?\n/);
    const code: string[] = [];
    const tests: string[] = [];
    for (let at = 0; at < lines.length; at++) {
      const end = endOf(lines, at);
      (end === undefined ? code : tests).push(...lines.slice(at, (end ?? at) + 1));
      at = end ?? at;
    }
    return { code: code.join('\n').trimEnd(), tests: tests.join('\n').trimEnd() };
  }
  const combine = (codeFrom: string, testsFrom: string) =>
    `${split(codeFrom).code}\n\n${split(testsFrom).tests}\n`;
  return { kind, split, ...(canMove && { combine }) };
}

/** The line before the next one that `stops` the block. */
function until(lines: string[], start: number, stops: (line: string) => boolean): number {
  let end = start;
  while (end + 1 < lines.length && !stops(lines[end + 1] ?? '')) end++;
  return end;
}

const LITERALS =
  /r(#+)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.|[^'\\\n])'|\/\/.*|\/\*[\s\S]*?\*\//g;

/** Where the item that starts at a line ends: at its closing brace, or a semicolon before any. */
function itemEnd(lines: string[], start: number): number {
  const code = lines
    .slice(start)
    .join('\n')
    .replace(LITERALS, (text) => text.replace(/./g, ' '));
  let [depth, line] = [0, start];
  for (const character of code) {
    if (character === '\n') line++;
    if (character === '{') depth++;
    if (character === '}' && --depth === 0) break;
    if (character === ';' && depth === 0) break;
  }
  return line;
}

const RUST_TEST = /^\s*#\[(cfg\((all\()?test\b|(\w+::)?test\b)/;
const RUST_EXAMPLE = /^\s*\/\/[/!] *```/;

function rust(texts: string[]): Mixture {
  const endOf: BlockEnd = (lines, at) => {
    if (RUST_TEST.test(lines[at] ?? '')) return itemEnd(lines, at);
    if (!RUST_EXAMPLE.test(lines[at] ?? '')) return undefined;
    return until(lines, at, (line) => RUST_EXAMPLE.test(line)) + 1;
  };
  // Only items at the top level mean the same at the end of the file.
  const topLevel = byBlocks(
    'test',
    (lines, at) => (/^#/.test(lines[at] ?? '') ? endOf(lines, at) : undefined),
    true,
  );
  const anywhere = byBlocks('test', endOf, false);
  const embedded = texts.map((text) => anywhere.split(topLevel.split(text).code).tests);
  return new Set(embedded).size === 1 && (texts.length === 2 || !embedded[0]) ? topLevel : anywhere;
}

const inSourceVitest = byBlocks(
  'test',
  (lines, at) =>
    /^if \(import\.meta\.vitest/.test(lines[at] ?? '') ? itemEnd(lines, at) : undefined,
  true,
);

function python(runsDoctests: boolean): Mixture {
  const endOf: BlockEnd = (lines, at) => {
    const line = lines[at] ?? '';
    if (/^(class \w+\(.*TestCase\)|def test_)/.test(line))
      return until(lines, at, (next) => /^\S/.test(next));
    if (!runsDoctests || !/^\s*>>> /.test(line)) return undefined;
    return until(lines, at, (next) => /^\s*("""|'''|$)/.test(next));
  };
  return byBlocks('test', endOf, false);
}

const RUNNER_SECTION =
  /^\[+(tool[.:](pytest|coverage|tox|ruff|mypy|pyright)\b|pytest\]|coverage:|test\]|dev-dependencies)/;

const sections = byBlocks(
  'setup',
  (lines, at) =>
    RUNNER_SECTION.test(lines[at] ?? '')
      ? until(lines, at, (line) => /^\[+[\w."':-]+\]/.test(line))
      : undefined,
  true,
);

const RUNNER_KEYS = ['jest', 'vitest', 'mocha', 'ava', 'nyc', 'c8', 'tap', 'eslintConfig'];

function manifest(commands: string): Mixture {
  function halves(text: string): { code: JsonObject; tests: JsonObject } {
    const value = parseOrUndefined(text.replace(/^\uFEFF/, ''));
    const keys = Object.entries(isObject(value) ? value : { text });
    const scripts = Object.entries(scriptsOf(text));
    const half = (isTests: boolean) => ({
      ...Object.fromEntries(keys.filter(([key]) => RUNNER_KEYS.includes(key) === isTests)),
      scripts: Object.fromEntries(
        scripts.filter(([name]) => runsScript(commands, name) === isTests),
      ),
    });
    return { code: half(false), tests: half(true) };
  }
  const asText = (half: JsonObject) => JSON.stringify(half).replace(/^\{"scripts":\{\}\}$/, '');
  return {
    kind: 'setup',
    split: (text) => ({ code: asText(halves(text).code), tests: asText(halves(text).tests) }),
    combine(codeFrom, testsFrom) {
      const [{ code }, { tests }] = [halves(codeFrom), halves(testsFrom)];
      const scripts = Object.assign({}, code.scripts, tests.scripts);
      return JSON.stringify({ ...code, ...tests, scripts }, null, 2);
    },
  };
}

/** `texts` reads the file's versions, which is needed for few files. */
export function mixtureOf(
  path: string,
  commands: string,
  texts: () => string[],
): Mixture | undefined {
  if (/(^|\/)package\.json$/.test(path)) return manifest(commands);
  if (/(^|\/)(pyproject\.toml|setup\.cfg|Cargo\.toml)$/.test(path)) return sections;
  if (path.endsWith('.rs')) return rust(texts());
  if (path.endsWith('.py')) return python(commands.includes('doctest'));
  const mayRunInSource = /\.[cm]?[jt]sx?$/.test(path) && commands.includes('vitest');
  return mayRunInSource ? inSourceVitest : undefined;
}
