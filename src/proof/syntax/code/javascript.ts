import { dotted, isCall } from '../calls.ts';
import { isFunction, type Node, unwrapped } from '../tree.ts';
import { type Dialect, type Edit, insert, NUMBER, repeated, TEXT } from './dialect.ts';
import { functionsIn, nameOf } from './javascript-functions.ts';
import { type Kind, returnedBy, returnedKind } from './kinds.ts';

const VALUES: Partial<Record<Kind, string>> = {
  nothing: 'void 0',
  bigint: `BigInt(${NUMBER})`,
  string: TEXT,
  bytes: `new Uint8Array([${repeated(NUMBER)}])`,
  list: `[${repeated(NUMBER)}]`,
  set: `new Set([${NUMBER}])`,
  map: `new Map([[${TEXT}, ${NUMBER}]])`,
  object: `{ standIn: ${NUMBER} }`,
  date: `new Date(${NUMBER})`,
  function: `() => ${NUMBER}`,
  iterator: `[${repeated(NUMBER)}].values()`,
};

const cast = (node: Node, value: string, type: string): string =>
  /\.[cm]?tsx?$/.test(node.file.path)
    ? `((${value}) as ${type})`
    : `/** @type {${type}} */ (${value})`;

/** Puts a statement first in the body, after directives such as "use server". */
function runFirst(node: Node, statement: string): Edit[] {
  const body = node.field('body') as Node;
  if (!body.is('statement_block')) {
    return [insert(body.start, `{ ${statement} return `), insert(body.end, ' }')];
  }
  const first = body.children.findIndex((child) => !/^(['"])use [\w ]+\1;?$/.test(child.text));
  const directive = first < 0 ? body.children.at(-1) : body.children[first - 1];
  return [insert(directive?.end ?? body.start + 1, `${directive ? ';' : ''} ${statement}`)];
}

const returnsPromise = (node: Node): boolean =>
  /^:\s*Promise/.test(node.field('return_type')?.text ?? '') ||
  returnedBy(node).some(
    (value) => isCall(value) && /^(Promise|fetch)\b|\.(then|catch|finally)$/.test(dotted(value)),
  );

function standIn(node: Node, truth: boolean): Edit[] {
  // Not `if (true)`, after which TypeScript stops narrowing, and infers other types for callers.
  const leave = (statements: string) => `if (!0) { ${statements}; }`;
  const body = node.field('body') as Node;
  if (node.field('name')?.text === 'constructor') {
    const parentCall = body.children.findLast((child) =>
      child.find('super').some(({ role }) => role === 'function'),
    );
    return parentCall
      ? [insert(parentCall.end, `; ${leave('return')}`)]
      : runFirst(node, leave('return'));
  }
  if (node.part('*')) return runFirst(node, leave(`yield ${cast(node, NUMBER, 'never')}; return`));

  const kind = returnedKind(node, nameOf(node));
  const value = kind === 'boolean' ? String(truth) : (VALUES[kind ?? 'number'] ?? NUMBER);
  const isPromised = !node.part('async') && returnsPromise(node);
  if (kind === 'nothing' && !isPromised && returnedBy(node).length === 0)
    return runFirst(node, leave('return'));
  const result = isPromised ? `Promise.resolve(${value})` : value;
  return runFirst(node, leave(`return (${cast(node, result, 'never')})`));
}

/** Needs nothing from its file, and gets the real `fs` even where a test mocks it. */
function probe(node: Node, mark: string): Edit[] {
  const path = JSON.stringify(mark);
  const fs = `$g.process.getBuiltinModule ? $g.process.getBuiltinModule("fs") : eval("require")("fs")`;
  const test = `$g.__vitest_worker__ ? $g.__vitest_worker__.filepath : ($g.expect && $g.expect.getState && $g.expect.getState().testPath) || $g.process.argv[1]`;
  return runFirst(
    node,
    `try { const $g = ${cast(node, 'globalThis', 'any')}, $t = String(${test}), $k = $g.Symbol.for(${path} + $t); ` +
      `if (!$g[$k]) { $g[$k] = true; (${fs}).mkdirSync(${path} + "/" + encodeURIComponent($t).slice(-200).replace(/^.*?%2F/, ""), { recursive: true }); } } catch ($e) {}`,
  );
}

const topOf = (root: Node): number => /^\uFEFF?(#!.*\r?\n)?/.exec(root.file.text)?.[0].length ?? 0;
const NO_LINT = '/* eslint-disable */ /* biome-ignore-all lint: rewritten */ ';

function valuesIn(root: Node): string[] {
  const declarations = root.children.map((child) => child.field('declaration') ?? child);
  return declarations.flatMap((declaration) => {
    if (declaration.is('enum_declaration')) return declaration.field('name')?.text ?? [];
    return declaration.children.flatMap((binding) => {
      const name = binding.field('name') ?? binding.field('left')?.field('property');
      const value = binding.field('value') ?? binding.field('right');
      if (!name || !value || !/identifier$/.test(name.type)) return [];
      const isCode =
        isFunction(unwrapped(value)) || value.is('class') || /^require\b/.test(dotted(value));
      const wrapsFunction = isCall(value) && value.field('arguments')?.children.some(isFunction);
      return isCode || wrapsFunction ? [] : name.text;
    });
  });
}

export const javascript: Dialect = {
  functionsIn,
  valuesIn,
  standIn,
  probe,
  forStandIns: (root) => [insert(topOf(root), `${NO_LINT}// @ts-nocheck\n`)],
  forProbes: (root) => [insert(topOf(root), NO_LINT)],
};
