import { argumentsOf, calledName, dotted, isCall } from '../calls.ts';
import { contentOf, isString } from '../tokens.ts';
import { isFunction, isWrapper, type Node, ownNodes, unwrapped } from '../tree.ts';
import type { NamedFunction } from './dialect.ts';

const userOf = (node: Node): Node | undefined =>
  node.ancestors().find((above) => !isWrapper(above));

/** The variable, property or field that holds the value. */
function boundName(value: Node): string | undefined {
  const user = userOf(value);
  if (!user || !/declarator$|^pair$|field_definition$|assignment_expression$/.test(user.type))
    return undefined;
  const target =
    user.field('name') ?? user.field('key') ?? user.field('property') ?? user.field('left');
  if (!target || target.text === 'module.exports') return undefined;
  return isString(target) ? contentOf(target) : (target.field('property') ?? target).text;
}

function givenName(node: Node): string | undefined {
  const name = node.field('name');
  if (name?.text === 'constructor') {
    const owner = node.parent?.parent;
    return owner?.field('name')?.text ?? (owner && boundName(owner)) ?? name.text;
  }
  return boundName(node) ?? (name && isString(name) ? contentOf(name) : name?.text);
}

export function nameOf(node: Node): string {
  const given = givenName(node);
  if (given) return given;
  const user = userOf(node);
  if (user?.is('export_statement', 'assignment_expression')) return 'the default export';
  const call = user?.is('arguments') ? user.parent : undefined;
  const holder = node.ancestors().map(boundName).find(Boolean);
  if (holder || !call) return holder ?? 'an unnamed function';
  const label = argumentsOf(call).find(isString)?.text ?? '';
  return `the callback of ${dotted(call)}(${label})`;
}

/** An IIFE, or the factory that UMD or AMD is given. */
function wrapsModule(node: Node): boolean {
  const user = userOf(node);
  const call = user?.is('arguments', 'member_expression') ? user.parent : user;
  const callee = call && isCall(call) ? call.field('function') : undefined;
  if (!call || !callee) return false;
  const isImmediate = isFunction(unwrapped(callee.field('object') ?? callee));
  return isImmediate || dotted(call) === 'define';
}

const LOGIC = /^(if|for|for_in|while|switch|throw|try)_statement$|^(ternary|binary)_expression$/;

/** A plugin or a factory: it hands out named functions, and does little else. */
function onlyHandsOut(node: Node, inner: Node[]): boolean {
  const own = ownNodes(node);
  const isAttached = (fn: Node) => !!userOf(fn)?.field('left')?.is('member_expression');
  if (nameOf(node) === 'the default export' && inner.some(isAttached)) return true;

  const returned = own.filter((part) => part.is('return_statement') || part === node.field('body'));
  const results = returned.flatMap((part) =>
    part.is('return_statement') ? part.children : [part],
  );
  const objects = results.map(unwrapped).filter((result) => result.is('object', 'class'));
  const isHandedOut = (fn: Node) =>
    isAttached(fn) ||
    objects.some(
      (object) => object.contains(fn) || object.children.some(({ text }) => text === givenName(fn)),
    );
  const share = inner.reduce((sum, fn) => sum + fn.end - fn.start, 0) / (node.end - node.start);
  return inner.some(isHandedOut) && share > 0.3 && !own.some((part) => LOGIC.test(part.type));
}

const isInSourceTest = (node: Node): boolean =>
  (node.is('if_statement') && /import\.meta\.vitest/.test(node.field('condition')?.text ?? '')) ||
  (isCall(node) &&
    /^(describe|it|test|Deno\.test)(\.(only|skip|each))?$/.test(dotted(node)) &&
    calledName(node) !== 'each' &&
    argumentsOf(node).some(isString));

export function functionsIn(scope: Node): NamedFunction[] {
  const outermost = scope
    .all((node) => isFunction(node) || isInSourceTest(node))
    .filter((node) => node !== scope && isFunction(node));
  return outermost.flatMap((node) => {
    const inner = ownNodes(node).filter((fn) => fn !== node && isFunction(fn) && givenName(fn));
    const isOnlyWrapper = inner.length > 0 && (wrapsModule(node) || onlyHandsOut(node, inner));
    return isOnlyWrapper ? functionsIn(node) : [{ node, name: nameOf(node) }];
  });
}
