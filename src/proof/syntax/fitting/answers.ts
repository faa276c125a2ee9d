import { chainOf, isCall } from '../calls.ts';
import { literalsIn } from '../tests/read-tests.ts';
import { literalOf } from '../tokens.ts';
import { isFunction, type Node, statementsOf, unwrapped } from '../tree.ts';

/** A place where code gives fixed results for fixed inputs. */
export interface Answer {
  inputs: string[];
  results: string[];
  lines: number[];
  /** The functions that it stands in, or that look it up. */
  owners: string[];
  isLookup: boolean;
  /** The answers of its switch, lookup or run of conditions, with itself. */
  cases: Answer[];
}

/** The values that a condition wants something to equal, for each way of meeting it. */
function equalled(outer: Node, isNegated = false): string[][] {
  const node = unwrapped(outer);
  const operator = node.parts.find((part) => !node.children.includes(part))?.text ?? '';
  const [left, right] = node.children;
  if (left && right && /^(\|\||or)$/.test(operator))
    return [...equalled(left, isNegated), ...equalled(right, isNegated)];
  if (/^(&&|and)$/.test(operator))
    return [node.children.flatMap((side) => equalled(side, isNegated).flat())];
  if ((isNegated ? /^!==?$/ : /^(===?|is)$/).test(operator)) {
    const isAboutShape = (side: Node) =>
      /^typeof |\.(length|size|len\(\))$|^len\(|%/.test(side.text);
    return node.children.some(isAboutShape)
      ? []
      : [node.children.flatMap((side) => fixedValue(side) ?? [])];
  }
  if (isNegated) return [];
  if (operator === 'in' && left && right)
    return (fixedValue(right) ?? fixedValue(left) ?? []).map((value) => [value]);
  const isComparing =
    isCall(node) && /equal|^(eq|is|includes|contains)$/i.test(chainOf(node).at(-1)?.name ?? '');
  if (!isComparing) return [];
  return /^\[/.test(node.text) ? literalsIn(node).map((value) => [value]) : [literalsIn(node)];
}

const CONSTRUCTOR =
  /^(Some|Ok|of|asList|from|to_string|to_owned|into|resolve|valueOf|stringify|BigDecimal|Decimal)$/;

/** The literals of a value that is made of nothing else. */
function fixedValue(node: Node): string[] | undefined {
  const isFixed = node
    .all((part) => literalOf(part) !== undefined)
    .every((part) => {
      if (isCall(part)) return CONSTRUCTOR.test(chainOf(part).at(-1)?.name ?? '');
      return (
        !/^(identifier|shorthand_property_identifier|this|self)$/.test(part.type) ||
        /^[A-Z][a-z]/.test(part.text) ||
        CONSTRUCTOR.test(part.text)
      );
    });
  const literals = isFixed ? literalsIn(node) : [];
  // Go's `return 162, nil`.
  const values =
    literals.length > 1 && literals.at(-1) === 'nil' ? literals.slice(0, -1) : literals;
  return values.length > 0 ? values : undefined;
}

/** What a branch returns, assigns or comes to. */
function resultOf(node: Node | undefined): Node | undefined {
  if (!node) return undefined;
  if (/block$|^statement_list$|^else_clause$/.test(node.type))
    return resultOf(statementsOf(node).findLast((last) => !last.is('break_statement')));
  if (/^(return|expression|yield)_(statement|expression)$/.test(node.type))
    return resultOf(node.children[0]);
  return /^assignment/.test(node.type) ? node.field('right') : node;
}

type Branch = [inputs: string[][], result: Node | undefined, group: Node | undefined];

const oneEach = (labels: Node[]): string[][] =>
  labels.flatMap((label) =>
    /^(\(|\[)/.test(label.text) ? [literalsIn(label)] : literalsIn(label).map((value) => [value]),
  );

function branchesAt(node: Node): Branch[] {
  const { children, parent } = node;
  const isPythonChoice = node.is('conditional_expression');
  const condition = isPythonChoice ? children[1] : node.field('condition');
  if (condition && /^(if_|elif_|ternary_|conditional_)/.test(node.type)) {
    const group = node.ancestors().find(isFunction);
    const [yes, no] = isPythonChoice
      ? [children[0], children[2]]
      : [node.field('consequence'), node.field('alternative')];
    const next = parent?.children[parent.children.indexOf(node) + 1];
    return [
      [equalled(condition), yes, group],
      [equalled(condition, true), no ?? next, group],
    ];
  }
  if (
    /^(switch_case|expression_case|case_clause|match_arm|switch_rule|switch_block_statement_group)$/.test(
      node.type,
    )
  ) {
    const [label] = children;
    const result = children.slice(1).findLast((last) => !last.is('break_statement'));
    const asked = label ? equalled(label) : [];
    return [[asked.length > 0 ? asked : oneEach(label ? [label] : []), result, parent]];
  }
  const [key, value] = children;
  const isEntry =
    node.is('pair', 'keyed_element') ||
    (node.is('array', 'tuple_expression') &&
      children.length === 2 &&
      !!parent?.is('array', 'array_expression'));
  if (isEntry && key)
    return [[[key.is('property_identifier') ? [`"${key.text}"`] : literalsIn(key)], value, parent]];
  if (!isCall(node) || !/^Map\.of\(/.test(node.text)) return [];
  const args = chainOf(node).at(-1)?.args ?? [];
  return args.flatMap((arg, at): Branch[] =>
    at % 2 === 0 ? [[[literalsIn(arg)], args[at + 1], node]] : [],
  );
}

const nameOf = (node: Node): string | undefined =>
  (node.field('name') ?? node.field('left') ?? node.field('pattern'))?.text.split('.').at(-1);

const ownersOf = (node: Node): string[] =>
  node
    .ancestors()
    .filter(isFunction)
    .flatMap((fn) => nameOf(fn) ?? (fn.parent && nameOf(fn.parent)) ?? []);

/** The places where a table is indexed by a variable, with something else to fall back on or not. */
function lookupsOf(table: Node, nodes: Node[]): Node[] {
  const name = table.ancestors().slice(0, 4).map(nameOf).find(Boolean);
  return nodes.filter((node) => {
    const isIndexed = /^(subscript|subscript_expression|index_expression)$/.test(node.type);
    if (!isIndexed && !(isCall(node) && /^get(OrDefault)?$/.test(chainOf(node).at(-1)?.name ?? '')))
      return false;
    return (
      node.contains(table) ||
      (isIndexed ? node.children[0]?.text : chainOf(node).at(-2)?.name) === name
    );
  });
}

export function answersIn(nodes: Node[]): Answer[] {
  const groups = new Map<Node | undefined, Answer[]>();
  const lookups = new Map<Node, Node[]>();
  for (const node of nodes) {
    for (const [alternatives, branch, group] of branchesAt(node)) {
      const result = resultOf(branch);
      const results = result && fixedValue(result);
      if (!result || !results) continue;
      const isLookup = !/^(if|elif|ternary|conditional|switch|expression|case|match)_/.test(
        node.type,
      );
      if (isLookup && group && !lookups.has(group)) lookups.set(group, lookupsOf(group, nodes));
      const users = isLookup && group ? (lookups.get(group) ?? []) : [node];
      if (users.length === 0) continue;

      const cases = groups.get(group) ?? [];
      groups.set(group, cases);
      for (const inputs of alternatives.filter(({ length }) => length > 0)) {
        cases.push({
          inputs,
          results,
          lines: [node.line, result.line],
          owners: users.flatMap(ownersOf),
          isLookup,
          cases,
        });
      }
    }
  }
  return [...groups.values()].flat();
}
