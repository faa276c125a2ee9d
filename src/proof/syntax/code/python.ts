import { isDocstring } from '../tokens.ts';
import { isFunction, marksOn, type Node, ownNodes } from '../tree.ts';
import { type Dialect, type Edit, insert, NUMBER, repeated, TEXT } from './dialect.ts';
import { type Kind, returnedBy, returnedKind } from './kinds.ts';

const VALUES: Partial<Record<Kind, string>> = {
  nothing: 'None',
  float: `${NUMBER}.5`,
  string: TEXT,
  bytes: `b${TEXT}`,
  list: `[${repeated(NUMBER)}]`,
  set: `{${NUMBER}}`,
  object: `{${TEXT}: ${NUMBER}}`,
  function: `(lambda *args, **named: ${NUMBER})`,
  iterator: `[${repeated(NUMBER)}].__iter__()`,
};

const statementsIn = (node: Node): Node[] =>
  node.field('body')?.children.filter((child) => !isDocstring(child)) ?? [];

const classOf = (node: Node): Node | undefined =>
  node.ancestors().find((above) => above.is('class_definition'));

function nameOf(node: Node): string {
  const name = node.field('name')?.text;
  if (name === '__init__') return classOf(node)?.field('name')?.text ?? name;
  const holder = node.ancestors().find((above) => above.is('pair', 'assignment'));
  return name ?? holder?.children[0]?.text.replace(/^["']|["']$/g, '') ?? 'a lambda';
}

function isOnlyDeclared(node: Node): boolean {
  if (marksOn(node).some(({ text }) => /\b(overload|abstract\w+)$/.test(text))) return true;
  return (
    !node.is('lambda') &&
    statementsIn(node).every(({ text }) => /^(\.\.\.|raise NotImplementedError\b.*)$/.test(text))
  );
}

function standInValue(node: Node, truth: boolean): string {
  const kind = returnedKind(node, nameOf(node));
  if (kind === 'boolean') return truth ? 'True' : 'False';
  if (kind !== 'tuple') return VALUES[kind ?? 'number'] ?? NUMBER;
  const size = returnedBy(node).find((value) => value.is('tuple', 'expression_list'))?.children
    .length;
  return `(${`${NUMBER}, `.repeat(size || 2)})`;
}

function standIn(node: Node, truth: boolean): Edit[] {
  const body = node.field('body') as Node;
  if (node.is('lambda'))
    return [{ start: body.start, end: body.end, text: standInValue(node, truth) }];

  const isGenerator = ownNodes(node).some((own) => own.is('yield'));
  const leave = isGenerator ? `yield ${NUMBER}; return` : `return ${standInValue(node, truth)}`;
  const statements = statementsIn(node);
  const parentCall = statements.find(({ text }) => /^super\(.*\)\.__init__\(/.test(text));
  if (parentCall) return [insert(parentCall.end, `; ${leave}`)];

  const { start } = statements[0] as Node;
  const before = node.file.text.slice(node.file.text.lastIndexOf('\n', start) + 1, start);
  return [insert(start, before.trim() ? `${leave}; ` : `${leave}\n${before}`)];
}

const evaluateAfter = (value: Node, falsy: string): Edit[] => [
  insert(value.start, `(${falsy} or (`),
  insert(value.end, '))'),
];

/** A new line would move the others, so the probe joins the first thing that the body evaluates. */
function evaluateFirst(statements: Node[], falsy: string): Edit[] {
  const first = statements.find((statement) => !/_definition$/.test(statement.type));
  if (!first) return [];
  if (first.is('try_statement')) return evaluateFirst(statementsIn(first), falsy);
  if (!/^(if|while|for|with|match)_statement$/.test(first.type))
    return [insert(first.start, `${falsy}; `)];

  const managed = first.part('with_clause')?.children[0]?.field('value');
  const value =
    first.field('condition') ?? first.field('right') ?? first.field('subject') ?? managed;
  const bound = managed?.find('as_pattern').find((pattern) => managed.end - pattern.end < 2);
  return value ? evaluateAfter(bound?.children[0] ?? value, falsy) : [];
}

function probe(node: Node, mark: string): Edit[] {
  const path = JSON.stringify(mark);
  // `posix.mkdir` is the real one even where a test mocks `os.mkdir`.
  const test = `__import__("os").environ.get("PYTEST_CURRENT_TEST", "any").partition("::")[0]`;
  const script = [
    'import os, sys',
    `sys.__dict__[${path} + ${test}] = 1`,
    `for folder in ${path}, ${path} + "/" + ${test}.replace("%", "%25").replace("/", "%2F"):`,
    '    try: __import__(os.name).mkdir(folder)',
    '    except Exception: pass',
  ].join('\n');
  const falsy = `(${path} + ${test} not in __import__("sys").__dict__ and __import__("builtins").exec(${JSON.stringify(script)}, {}))`;
  return node.is('lambda')
    ? evaluateAfter(node.field('body') as Node, falsy)
    : evaluateFirst(statementsIn(node), falsy);
}

const withoutLint = (root: Node): Edit[] => [
  insert(
    root.file.text.length,
    '\n# mypy: ignore-errors\n# flake8: noqa\n# ruff: noqa\n# pylint: skip-file\n',
  ),
];

export const python: Dialect = {
  functionsIn: (root) =>
    ownNodes(root)
      .filter((node) => isFunction(node) && !isOnlyDeclared(node))
      .map((node) => ({ node, name: nameOf(node) })),
  valuesIn: (root) =>
    root.children
      .flatMap((statement) => statement.part('assignment') ?? [])
      .filter((assignment) => assignment.field('right')?.is('lambda') === false)
      .flatMap((assignment) => assignment.field('left')?.text.match(/^(?!__)\w+$/) ?? []),
  standIn,
  probe,
  forStandIns: withoutLint,
  forProbes: withoutLint,
};
