import { dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { foldersUpFrom, isFile, readText, relativePath } from '../../../io/files.ts';
import { isObject, type JsonObject } from '../../../io/json.ts';
import { readJsonc } from '../../../io/jsonc.ts';
import { sectionOf } from '../lsp/checker.ts';

declare const Bun: { TOML: { parse(text: string): object } };

const EXCLUDED_BY_DEFAULT = ['**/node_modules', '**/__pycache__', '**/.*'];

export interface PyrightSettings {
  /** All that were read, or would be if they existed. */
  files: string[];
  /** The one that `venvPath` and `venv` name. */
  environment?: string;
  /** The server checks whatever is opened, so `include` and `exclude` are applied here. */
  includes(file: string): boolean;
}

function readToml(file: string): unknown {
  try {
    const project = Bun.TOML.parse(readText(file) ?? '');
    return sectionOf(project, 'tool.basedpyright') ?? sectionOf(project, 'tool.pyright');
  } catch (error) {
    throw new Refusal(`${file} cannot be used: ${messageOf(error)}`);
  }
}

/** The file, then each that it extends. */
function readChain(first: string): Map<string, JsonObject> {
  const chain = new Map<string, JsonObject>();
  for (let file: string | undefined = first; file && !chain.has(file); ) {
    const read: unknown = file.endsWith('.toml') ? readToml(file) : readJsonc(file);
    const values: JsonObject = isObject(read) ? read : {};
    chain.set(file, values);
    file = typeof values.extends === 'string' ? resolve(dirname(file), values.extends) : undefined;
  }
  return chain;
}

/** A pattern covers what it matches and all below that. Only `*`, `**` and `?` are special. */
function matcherOf(root: string, patterns: string[]): (file: string) => boolean {
  const routes = patterns.map((pattern) => relativePath(root, resolve(root, pattern)));
  if (routes.includes('')) return () => true;
  const literal = routes.map((route) => route.replace(/[[\](){}!+@]/g, '\\$&'));
  const matches = picomatch(literal, { dot: true });
  return (file) =>
    [...foldersUpFrom(file)]
      .map((path) => relativePath(root, path))
      .some((route) => route !== '' && !route.startsWith('..') && matches(route));
}

export function readSettings(root: string): PyrightSettings {
  const [json, toml] = [join(root, 'pyrightconfig.json'), join(root, 'pyproject.toml')];
  const chain = readChain(isFile(json) ? json : toml);

  /** A path counts from the file that names it. */
  function pathsUnder(key: string): string[] {
    const [file = '', values = {}] = [...chain].find(([, values]) => key in values) ?? [];
    return [values[key] ?? []].flat().map((path) => resolve(dirname(file), String(path)));
  }

  const orElse = (paths: string[], usual: string[]) => (paths.length > 0 ? paths : usual);
  const isIncluded = matcherOf(root, orElse(pathsUnder('include'), ['.']));
  const isExcluded = matcherOf(root, orElse(pathsUnder('exclude'), EXCLUDED_BY_DEFAULT));
  const [venvPath] = pathsUnder('venvPath');
  const venv = [...chain.values()].find((values) => values.venv)?.venv;
  return {
    files: [json, toml, ...chain.keys()],
    environment: venvPath && venv ? resolve(venvPath, String(venv)) : undefined,
    includes: (file) => isIncluded(file) && !isExcluded(file),
  };
}
