import { isWrapper, type Node, unwrapped } from './tree.ts';

/** One name in a chain such as `expect(a).not.toBe(b)`, with its arguments if it is called. */
export interface Link {
  name: string;
  args?: Node[];
}

const CALLS = new Set([
  'call_expression',
  'call',
  'new_expression',
  'method_invocation',
  'object_creation_expression',
  'macro_invocation',
]);

/** For each kind of member access, the fields of its owner and its name. */
const MEMBERS: Record<string, [owner: string, name: string]> = {
  member_expression: ['object', 'property'],
  attribute: ['object', 'attribute'],
  selector_expression: ['operand', 'field'],
  field_expression: ['value', 'field'],
  scoped_identifier: ['path', 'name'],
  field_access: ['object', 'field'],
  method_invocation: ['object', 'name'],
};

export const isCall = (node: Node): boolean => CALLS.has(node.type);

const calleeOf = (call: Node): Node | undefined =>
  call.field('function') ?? call.field('constructor') ?? call.field('macro') ?? call.field('type');

export function argumentsOf(call: Node): Node[] {
  const list = call.field('arguments') ?? call.part('token_tree');
  if (!list) return [];
  return list.is('template_string', 'generator_expression') ? [list] : list.children;
}

function namesIn(node: Node): Link[] {
  const [owner, name] = (MEMBERS[node.type] ?? []).map((role) => node.field(role));
  if (name) return [...(owner ? chainOf(owner) : []), { name: name.text }];
  const inner = node.is('generic_type', 'generic_function') ? node.children[0] : calleeOf(node);
  if (inner && (isCall(node) || /^generic_/.test(node.type))) return chainOf(inner);
  return [{ name: node.children.length === 0 ? node.text.replace(/!$/, '') : '' }];
}

/** Left to right. A call of a call's result, as in `it.each(rows)(title)`, is a link with no name. */
export function chainOf(outer: Node): Link[] {
  const node = unwrapped(outer);
  const links = namesIn(node);
  if (!isCall(node)) return links;
  const last = links.at(-1) as Link;
  if (last.args) links.push({ name: '', args: argumentsOf(node) });
  else last.args = argumentsOf(node);
  return links;
}

/** Whether the node ends a chain, so that nothing is called on it or read from it. */
export function endsChain(node: Node): boolean {
  if (!isCall(node) && !(node.type in MEMBERS)) return false;
  let outer = node;
  while (outer.parent && isWrapper(outer.parent)) outer = outer.parent;
  return (
    outer.role !== 'function' &&
    !(outer.role && outer.role === MEMBERS[outer.parent?.type ?? '']?.[0])
  );
}

export const calledName = (call: Node): string => chainOf(call).at(-1)?.name ?? '';

export const dotted = (node: Node): string =>
  chainOf(node)
    .map(({ name }) => name)
    .filter(Boolean)
    .join('.');
