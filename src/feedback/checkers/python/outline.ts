import { fingerprint } from '../../../io/text.ts';
import { wordsIn } from '../words.ts';
import { type Line, logicalLines } from './lines.ts';

/** Stands for every name of a module. */
export const EVERYTHING = '*';

export interface Import {
  /** Dotted, and from the project's root if the import was relative. */
  module: string;
  /**
   * What is taken from the module, and what it is called here.
   * Absent when it is the module itself.
   */
  member?: { name: string; as: string };
}

/** A statement at the top of a module. */
interface Definition {
  names: string[];
  /** Changes when the statement may look different from another file. */
  shape: string;
  /** The words that its types may depend on. */
  uses: string[];
}

/** How names flow through a Python file, read from its syntax alone. */
export interface Outline {
  imports: Import[];
  definitions: Definition[];
  words: Set<string>;
}

const DEFINES = /^(?:(?:async\s+)?def|class)\s+([\p{L}\d_]+)/u;
const IMPORTS = /(?:^|[:;]\s*)(?:from\s+([\p{L}\d_.]+)\s*)?\bimport\b([^;]+)/gu;
const KEYWORD =
  /^(and|as|elif|else|except|finally|for|from|if|import|in|is|not|or|try|type|while|with)$/;
const CONTINUES_STATEMENT = /^(else|elif|except|finally)\b/;
const HAS_RETURN_TYPE = /^(async\s+)?def\s.*\)\s*->/s;
/**
 * A body gives its class attributes, its module variables, or its function the nature of a
 * generator.
 */
const SHOWS_OUTSIDE = /\b(self|cls)\.\w+\s*(?:[:,]|=(?!=))|\b(global|yield)\b/;

function absoluteName(module: string, packageParts: string[]): string {
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  if (dots === 0) return module;
  const parents = packageParts.slice(0, Math.max(0, packageParts.length - dots + 1));
  return [...parents, module.slice(dots)].filter(Boolean).join('.');
}

function withParents(module: string): string[] {
  const parts = module.split('.');
  return parts.map((_, last) => parts.slice(0, last + 1).join('.'));
}

function importsIn(text: string, packageParts: string[]): Import[] {
  return [...text.matchAll(IMPORTS)].flatMap(([, from, clauses = '']) =>
    clauses.split(',').flatMap((clause): Import[] => {
      const [name, , as = name] = clause.replace(/[()]/g, ' ').trim().split(/\s+/);
      if (!name || !as) return [];
      // `import a.b` gives access to `a` as well.
      if (from === undefined) return withParents(name).map((module) => ({ module }));
      const module = absoluteName(from, packageParts);
      if (name === EVERYTHING) return [{ module }];
      // The name may be that of a submodule.
      const submodule = [module, name].filter(Boolean).join('.');
      return [{ module, member: { name, as } }, { module: submodule }];
    }),
  );
}

function topStatements(lines: Line[]): Line[][] {
  const statements: Line[][] = [];
  for (const line of lines) {
    const current = statements.at(-1);
    const isDecorated = current?.at(-1)?.text.startsWith('@');
    const belongs = line.indent > 0 || isDecorated || CONTINUES_STATEMENT.test(line.text);
    if (current && belongs) current.push(line);
    else statements.push([line]);
  }
  return statements;
}

/** Without the bodies of functions whose type is written out. */
function visibleLines(lines: Line[]): Line[] {
  const hidden = new Set<Line>();
  for (const [index, header] of lines.entries()) {
    if (!HAS_RETURN_TYPE.test(header.text)) continue;
    const end = lines.findIndex((line, at) => at > index && line.indent <= header.indent);
    const body = lines.slice(index + 1, end < 0 ? undefined : end);
    if (!body.some(({ text }) => SHOWS_OUTSIDE.test(text)))
      for (const line of body) hidden.add(line);
  }
  return lines.filter((line) => !hidden.has(line));
}

/** Errs towards too many. */
function namesBoundBy({ text }: Line): string[] {
  const defined = DEFINES.exec(text)?.[1];
  if (defined) return [defined];
  if (/^__all__\b|\bimport\s*\*/.test(text)) return [EVERYTHING];
  const isCompound = /^(if|elif|else|try|except|finally|for|while|with)\b/.test(text);
  const targets = isCompound ? text : text.replace(/:.*|=[^=]*$|(?<=\w)\(.*/s, '');
  return wordsIn(targets).filter((word) => !KEYWORD.test(word));
}

function definitionsOf(statement: Line[], packageParts: string[]): Definition[] {
  const first = statement.find(({ text }) => !text.startsWith('@'));
  if (!first) return [];
  // Each name of an import stands alone, so that adding one changes no other.
  if (/^from\b/.test(first.text) && !first.text.includes(EVERYTHING)) {
    return importsIn(first.text, packageParts).flatMap(({ module, member }) =>
      member ? [{ names: [member.as], shape: `${module} ${member.name}`, uses: [] }] : [],
    );
  }
  const visible = visibleLines(statement);
  const text = visible.map((line) => `${line.indent} ${line.text}`).join('\n');
  const binding = DEFINES.test(first.text) ? [first] : visible;
  return [{ names: binding.flatMap(namesBoundBy), shape: fingerprint(text), uses: wordsIn(text) }];
}

/** `packageParts` are the folders from the project's root to the file. */
export function outlineOf(source: string, packageParts: string[]): Outline {
  const lines = logicalLines(source);
  return {
    imports: lines.flatMap(({ text }) => importsIn(text, packageParts)),
    definitions: topStatements(lines).flatMap((lines) => definitionsOf(lines, packageParts)),
    words: new Set(lines.flatMap(({ text }) => wordsIn(text))),
  };
}
