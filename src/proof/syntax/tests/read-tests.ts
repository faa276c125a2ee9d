import { argumentsOf, calledName, chainOf, isCall } from '../calls.ts';
import type { Check, WrittenTest } from '../shapes.ts';
import { literalOf, plain } from '../tokens.ts';
import { isFunction, type Node, ownNodes, unwrapped } from '../tree.ts';
import { type Assertion, assertionsIn } from './assertions.ts';
import { checkOf, textOf } from './checks.ts';
import { type Declaration, declarationAt, skipsAllIn, skipsItself } from './declarations.ts';

/** A test, after the suites and tests that hold it. */
export type Lineage = Declaration[];

export function lineagesIn(root: Node): Lineage[] {
  const declared = new Map(
    root.all().flatMap((node) => {
      const declaration = declarationAt(node);
      return declaration ? [[node, declaration] as const] : [];
    }),
  );
  return [...declared.values()]
    .filter(({ isSuite }) => !isSuite)
    .map((test) => [
      ...test.node
        .ancestors()
        .flatMap((above) => declared.get(above) ?? [])
        .reverse(),
      test,
    ]);
}

export function literalsIn(node: Node): string[] {
  const own = literalOf(node);
  if (own !== undefined) return [own];
  return node.all((part) => literalOf(part) !== undefined).flatMap((part) => literalOf(part) ?? []);
}

/** The file's named functions and variables. */
export function definitionsIn(root: Node): Map<string, Node[]> {
  const definitions = new Map<string, Node[]>();
  for (const node of root.all()) {
    const isVariable =
      /^(variable_declarator|assignment|var_spec|const_spec|short_var_declaration|let_declaration)$/.test(
        node.type,
      );
    if (!isVariable && !isFunction(node)) continue;
    const name = (node.field('name') ?? node.field('left') ?? node.field('pattern'))?.text;
    const value = isVariable ? (node.field('value') ?? node.field('right')) : node;
    if (name && value) definitions.set(name, [...(definitions.get(name) ?? []), unwrapped(value)]);
  }
  return definitions;
}

type Definitions = ReturnType<typeof definitionsIn>;

/** Of the definitions of a name, the one in the nearest scope. */
export function definitionOf(name: string, user: Node, definitions: Definitions): Node | undefined {
  const candidates = definitions.get(name) ?? [];
  const isVisible = (value: Node) => value.ancestors().find(isFunction)?.contains(user) ?? true;
  const visible = candidates.filter(isVisible);
  return visible.findLast((value) => value.start < user.start) ?? visible[0];
}

function checksIn(body: Node, definitions: Definitions, visited: Set<Node>): Check[] {
  const helperAt = (call: Node) => {
    const chain = isCall(call) ? chainOf(call) : [];
    const isLocal =
      chain.length === 1 || (chain.length === 2 && /^(self|this)$/.test(chain[0]?.name ?? ''));
    const helper = isLocal ? definitionOf(calledName(call), call, definitions) : undefined;
    return helper && isFunction(helper) && !body.contains(helper) && !visited.has(helper)
      ? helper
      : undefined;
  };
  const own = assertionsIn(body).filter(({ node }) => !helperAt(node));
  const delegated = body.all().flatMap((call) => {
    const helper = visited.size < 3 ? helperAt(call) : undefined;
    return helper
      ? checksIn(helper.field('body') as Node, definitions, new Set([...visited, helper]))
      : [];
  });
  return [...own.map((assertion) => checkOf(assertion, body)), ...delegated];
}

const LOOP = /^(for_in_statement|for_statement|for_expression|enhanced_for_statement)$/;
const LIST = /^(array|list|tuple|array_expression|literal_value|element_value_array_initializer)$/;

/** What the test is run over: its parameters, and the lists of the loops in and around it. */
function tablesOf(lineage: Lineage, definitions: Definitions): Node[] {
  const { node, body } = lineage.at(-1) as Declaration;
  const looped = [...node.ancestors(), ...(body?.all() ?? [])].flatMap((loop) => {
    if (isCall(loop) && calledName(loop) === 'forEach')
      return loop.field('function')?.field('object') ?? [];
    if (!LOOP.test(loop.type)) return [];
    return (loop.part('range_clause') ?? loop).field('right') ?? loop.field('value') ?? [];
  });
  return [...lineage.flatMap(({ tables }) => tables), ...looped].flatMap((table) => {
    const names = table.is('decorator')
      ? argumentsOf(table.children[0] as Node)
      : [unwrapped(table)];
    return names.map(
      (name) => (name.is('identifier') && definitionOf(name.text, name, definitions)) || name,
    );
  });
}

function rowsIn(table: Node): number {
  if (table.is('template_string')) return table.text.trim().split('\n').length;
  const list = table.all().find((node) => LIST.test(node.type));
  return list?.children.length ?? (table.is('attribute_item') ? 1 : 0);
}

/** A `return` in the test's own body that an assertion follows. */
const earlyReturnsIn = (body: Node, assertions: Assertion[]): number =>
  ownNodes(body).filter(
    (node) =>
      node.is('return_statement', 'return_expression') &&
      !assertions.some((assertion) => assertion.node.contains(node)) &&
      assertions.some((assertion) => assertion.node.start > node.end),
  ).length;

function factsOf(body: Node | undefined, definitions: Definitions) {
  const assertions = body ? assertionsIn(body) : [];
  const calls = body?.all().filter(isCall) ?? [];
  const asserts = (call: Node) =>
    assertions.some(
      ({ node, operands }) =>
        node.contains(call) &&
        !operands.some((operand) => operand.contains(call)) &&
        !node.field('initializer')?.contains(call),
    );
  const isStatement = (call: Node) =>
    call === body ||
    !!call
      .ancestors()
      .find((above) => !above.is('await_expression', 'await'))
      ?.is('expression_statement');
  return {
    calls: [...new Set(calls.map(calledName).filter(Boolean))],
    assertions: assertions.map(textOf),
    checks: body ? checksIn(body, definitions, new Set()) : [],
    inputs: calls
      .filter((call) => !asserts(call))
      .map((call) => `${calledName(call)} ${plain(call.field('arguments'))}`),
    earlyReturns: body ? earlyReturnsIn(body, assertions) : 0,
    procedures: calls
      .filter((call) => isStatement(call) && chainOf(call).length <= 2)
      .map((call) => ({ name: calledName(call), literals: literalsIn(call) })),
  };
}

export function readTests(root: Node): WrittenTest[] {
  const lineages = lineagesIn(root);
  const definitions = definitionsIn(root);
  const focused = lineages.flat().filter(({ isFocused }) => isFocused);

  return lineages.map((lineage) => {
    const { node, body, tables } = lineage.at(-1) as Declaration;
    const allTables = tablesOf(lineage, definitions);
    const isPassedOver =
      focused.length > 0 &&
      !focused.some((other) => other.node.contains(node) || node.contains(other.node));
    return {
      path: root.file.path,
      titles: lineage.map(({ title }) => title),
      line: (node.field('name') ?? node).line,
      body: [...tables, body].map((part) => plain(part)).join(' '),
      isSkipped:
        isPassedOver ||
        skipsAllIn(root) ||
        lineage.some(({ isSkipped }) => isSkipped) ||
        (!!body && skipsItself(body)),
      literals: [...new Set([...allTables, ...(body ? [body] : [])].flatMap(literalsIn))],
      rows: allTables.reduce((sum, table) => sum + rowsIn(table), 0),
      ...factsOf(body, definitions),
    };
  });
}
