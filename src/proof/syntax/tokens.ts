import { type Node, unwrapped } from './tree.ts';

const STRINGS = new Set([
  'string',
  'template_string',
  'string_literal',
  'raw_string_literal',
  'interpreted_string_literal',
]);
const NUMBER = /^(number|integer|float|\w*(int|integer|float|floating_point)_literal)$/;
const KEYWORD = /^(true|false|null|undefined|none|nil|boolean_literal|null_literal)$/;

/** Types that a program runs the same without. */
const ERASED = new Set([
  'type_annotation',
  'type_arguments',
  'type_parameters',
  'type_predicate_annotation',
  'asserts_annotation',
  'type_alias_declaration',
  'interface_declaration',
  'accessibility_modifier',
  'override_modifier',
]);

export const isString = (node: Node): boolean => STRINGS.has(node.type) && node.parts.length > 0;
export const isNumber = (node: Node): boolean => NUMBER.test(node.type);

/** What stands between a string's quotes. */
export const contentOf = (node: Node): string =>
  node.text.replace(/^[a-zA-Z]*#*("""|'''|["'`])([\s\S]*)\1#*$/, '$2').replace(/\\(["'`])/g, '$1');

/** One spelling for a number, a string or a keyword such as `true`. Undefined for anything else. */
export function literalOf(outer: Node): string | undefined {
  const node = unwrapped(outer);
  if (isString(node)) {
    return node.part('template_substitution', 'interpolation') ? undefined : `"${contentOf(node)}"`;
  }
  if (isNumber(node) || /^-\s*[\d.][\w.]*$/.test(node.end - node.start < 30 ? node.text : '')) {
    const digits = node.text.replace(/[_\s]/g, '');
    const value = Number(/^0x/.test(digits) ? digits : digits.replace(/([iuf]\d+|[a-zA-Z]+)$/, ''));
    return Number.isNaN(value) ? digits : String(value);
  }
  if (node.is('char_literal', 'rune_literal', 'character_literal')) return `"${contentOf(node)}"`;
  return KEYWORD.test(node.type) ? node.text.toLowerCase() : undefined;
}

export const isDocstring = (node: Node): boolean =>
  node.file.language === 'python' &&
  node.is('expression_statement') &&
  node.children.every((child) => child.is('string', 'concatenated_string'));

function isType(node: Node): boolean {
  if (node.file.language === 'python') return node.is('type', '->') || isColonOfType(node);
  if (node.file.language !== 'javascript') return false;
  const isCast = node.parent?.is('as_expression', 'satisfies_expression', 'non_null_expression');
  if (isCast) return node !== node.parent?.parts[0];
  return ERASED.has(node.type) || (node.is('?') && !!node.parent?.is('optional_parameter'));
}

const isColonOfType = (node: Node): boolean =>
  node.is(':') && !!node.parent?.field('type') && !node.parent.field('body');

function isLayout(node: Node): boolean {
  const { parent } = node;
  if (node.is(';')) return node.file.language !== 'rust';
  if (node.is('(', ')')) return !!parent?.is('formal_parameters', 'parenthesized_expression');
  if (!node.is(',') || !parent) return isDocstring(node) || node.is('\n');
  const isTupleOfOne = parent.is('tuple', 'tuple_expression') && parent.children.length === 1;
  return (
    node === parent.parts.at(-2) &&
    /^[)\]}>]$/.test(parent.parts.at(-1)?.type ?? '') &&
    !isTupleOfOne
  );
}

const OPERATION = /^(binary|unary|ternary|conditional|boolean|not|comparison)_/;

/** Brackets are dropped as layout, so the order of operations is shown by brackets of our own. */
function bracketsFor(node: Node): [string, string] | undefined {
  if (node.file.language === 'python' && node.is('block')) return ['{', '}'];
  if (!OPERATION.test(node.type)) return undefined;
  const user = node.ancestors().find((above) => !above.is('parenthesized_expression'));
  const isOperand = OPERATION.test(user?.type ?? '') || user?.is('member_expression', 'attribute');
  return isOperand ? ['(', ')'] : undefined;
}

function tokensOf(root: Node, isLeftOut: (node: Node) => boolean): string[] {
  const tokens: string[] = [];
  const waiting: (Node | string)[] = [root];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (typeof node === 'string') tokens.push(node);
    else if (isLayout(node) || isLeftOut(node)) continue;
    else if (isString(node)) tokens.push(`${/^\w*/.exec(node.text)?.[0]}"${contentOf(node)}"`);
    else if (node.is('jsx_text')) tokens.push(...node.text.split(/\s+/));
    else if (node.parts.length === 0) tokens.push(node.text.trim());
    else {
      const [open = '', close = ''] = bracketsFor(node) ?? [];
      waiting.push(close);
      for (const part of node.parts.toReversed()) waiting.push(part);
      waiting.push(open);
    }
  }
  return tokens.filter(Boolean);
}

/** The code without comments, layout and erased types, so that equal code is equal text. */
export const plain = (node: Node | undefined, isLeftOut?: (node: Node) => boolean): string =>
  node ? tokensOf(node, (part) => isType(part) || !!isLeftOut?.(part)).join(' ') : '';

/** Like `plain`, with the types. */
export const typed = (node: Node): string => tokensOf(node, () => false).join(' ');
