import { chainOf, isCall } from '../calls.ts';
import { isNumber, isString } from '../tokens.ts';
import { isFunction, type Node, ownNodes, unwrapped } from '../tree.ts';

/** What a function of JavaScript or Python evidently returns. */
export type Kind =
  | 'nothing'
  | 'boolean'
  | 'number'
  | 'float'
  | 'bigint'
  | 'string'
  | 'bytes'
  | 'list'
  | 'tuple'
  | 'set'
  | 'map'
  | 'object'
  | 'date'
  | 'function'
  | 'iterator';

type Table = [Kind, RegExp][];

const TYPES: Table = [
  ['nothing', /^(void|undefined|never|None|NoReturn|asserts .*)$/],
  ['list', /\[\]$|^(readonly )?\[|^(Readonly)?Array\b|^([lL]ist|Sequence|Iterable)\b/],
  ['function', /^\(.*\) *=>|^(Callable|Function)\b/],
  ['boolean', /^(boolean|bool|true|false|\w+ is .*|Type(Guard|Is)\[.*)$/],
  ['number', /^(number|int|-?\d+)$/],
  ['float', /^float$/],
  ['bigint', /^bigint$/],
  ['string', /^(string|str)$/],
  ['bytes', /^(bytes|Uint8Array)$/],
  ['tuple', /^[tT]uple\b/],
  ['set', /^(Readonly)?[sS]et\b/],
  ['map', /^(Readonly)?Map\b/],
  ['date', /^Date$/],
  ['iterator', /^(Iterator|IterableIterator|Generator)\b/],
  ['object', /^\{|^(Record|Partial|object|[dD]ict|Mapping)\b/],
];

const CALLS: Table = [
  [
    'boolean',
    /^(is|has|can|should)([A-Z_]|$)|^is(instance|subclass|digit|alpha|alnum|upper|lower|space|close|file|dir)$/,
  ],
  [
    'boolean',
    /^(includes|test|some|every|(starts|ends)[wW]ith|Boolean|bool|any|all|callable|hasattr|exists\w*|equals|__(eq|ne|lt|le|gt|ge|bool|contains|a?exit)__)$/,
  ],
  [
    'number',
    /^(round|floor|ceil|trunc|abs|min|max|pow|Number|parse(Int|Float)|indexOf|getTime|len|int|sum|count|length|size|__(len|hash|int|index)__)$/,
  ],
  ['float', /^(float|sqrt|__float__)$/],
  [
    'string',
    /^(join|trim\w*|[lr]?strip|to\w*(String|Case)|toFixed|replace(All)?|pad(Start|End)|String|stringify|substring|repeat|str|repr|format|lower|upper|title|dumps|__(str|repr|format)__)$/,
  ],
  [
    'list',
    /^(map|filter|flat|flatMap|split|splitlines|concat|sort|toSorted|reverse|toReversed|keys|values|entries|Array|from|list|sorted|findall)$/,
  ],
  ['tuple', /^tuple$/],
  ['set', /^(frozenset|[sS]et)$/],
  ['map', /^Map$/],
  ['date', /^Date$/],
  ['object', /^(dict|defaultdict|fromEntries|assign|freeze)$/],
  ['iterator', /^(iter|zip|chain|islice|enumerate|reversed|__(iter|reversed)__)$/],
];

const NODES: Table = [
  ['boolean', /^(true|false|comparison_operator|not_operator)$/],
  ['list', /^(array|list|list_comprehension)$/],
  ['tuple', /^(tuple|expression_list)$/],
  ['set', /^(set|set_comprehension)$/],
  ['object', /^(object|dictionary|dictionary_comprehension|this)$/],
  ['iterator', /^generator_expression$/],
];

const lookUp = (table: Table, text: string): Kind | undefined =>
  table.find(([, pattern]) => pattern.test(text))?.[0];

const PROMISED = /^(?:Promise|PromiseLike|Awaitable|Optional)[<[](.*)[>\]]$/;

function kindOfType(written: string): Kind | undefined {
  const type = written
    .replace(/\s+/g, ' ')
    .replace(/^: ?|^"|"$|\b(typing|t)\.| ?\| ?(null|undefined|None)\b/g, '');
  const inner = PROMISED.exec(type)?.[1];
  return inner ? kindOfType(inner) : lookUp(TYPES, type);
}

function kindOfOperation(node: Node, depth: number): Kind | undefined {
  const operator = node.field('operator')?.text ?? '';
  if (/^([=!]==?|[<>]=?|!|in|instanceof)$/.test(operator)) return 'boolean';
  if (operator === 'typeof') return 'string';
  const kinds = node.children.map((child) => kindOf(child, depth));
  if (/^(&&|and)$/.test(operator)) return kinds.at(-1);
  if (operator === '+' && kinds.includes('string')) return 'string';
  if (node.file.language === 'python' && (operator === '/' || kinds.includes('float')))
    return 'float';
  if (/^(\+|\|\||\?\?|or)$/.test(operator) || node.file.language === 'python')
    return kinds.find(Boolean);
  return kinds.includes('bigint') ? 'bigint' : 'number';
}

/** By the nearest definition of the name. */
function kindOfName(name: string, from: Node, depth: number, isCalled: boolean): Kind | undefined {
  for (const scope of from.ancestors().filter((above) => isFunction(above) || !above.parent)) {
    const definition = ownNodes(scope).find(
      (node) =>
        node !== scope &&
        (isFunction(node) || /declarator$|^assignment$|parameter$/.test(node.type)) &&
        (node.field('name') ?? node.field('left') ?? node.children[0])?.text === name,
    );
    if (!definition) continue;
    const value = isFunction(definition)
      ? definition
      : (definition.field('value') ?? definition.field('right'));
    if (isCalled)
      return value && isFunction(value) ? returnedKind(value, name, depth + 1) : undefined;
    return kindOfType(definition.field('type')?.text ?? '') ?? (value && kindOf(value, depth + 1));
  }
  return undefined;
}

function kindOf(outer: Node, depth: number): Kind | undefined {
  const node = unwrapped(outer);
  if (depth > 3) return undefined;
  if (isFunction(node)) return 'function';
  if (isString(node)) return /^b/.test(node.text) ? 'bytes' : 'string';
  if (isNumber(node))
    return node.is('float') ? 'float' : /n$/.test(node.text) ? 'bigint' : 'number';
  if (node.field('operator')) return kindOfOperation(node, depth);
  if (node.is('identifier')) return kindOfName(node.text, node, depth, false);
  if (node.is('ternary_expression', 'conditional_expression')) {
    const branches = node.children.toSpliced(node.is('ternary_expression') ? 0 : 1, 1);
    return branches.map((branch) => kindOf(branch, depth)).find(Boolean);
  }
  if (!isCall(node) && !node.is('member_expression', 'attribute')) return lookUp(NODES, node.type);

  const chain = chainOf(node);
  const { name = '', args = [] } = chain.at(-1) ?? {};
  const passedOn = name === 'reduce' ? args[1] : name === 'resolve' ? args[0] : undefined;
  if (passedOn) return kindOf(passedOn, depth);
  if (name === 'round' && args.length > 1) return 'float';
  const own = chain.length === 1 ? kindOfName(name, node, depth, true) : undefined;
  const isInstance = node.is('new_expression') && name !== 'Promise';
  return own ?? lookUp(CALLS, name) ?? (isInstance ? 'object' : undefined);
}

export function returnedBy(node: Node): Node[] {
  const body = node.field('body') as Node;
  if (!body.is('statement_block', 'block')) return [body];
  return ownNodes(node).flatMap((own) => (own.is('return_statement') ? own.children : []));
}

/** By the declared type, then the returned expressions, then the name. Undefined where none tells. */
export function returnedKind(node: Node, name: string, depth = 0): Kind | undefined {
  const declared = kindOfType(node.field('return_type')?.text ?? '');
  if (declared) return declared;
  const returned = returnedBy(node);
  if (returned.length === 0) return 'nothing';
  const kinds = returned.map((value) => kindOf(value, depth));
  if (kinds.includes('boolean')) return 'boolean';
  const byName = lookUp(CALLS, name);
  return kinds.findLast(Boolean) ?? (byName === 'boolean' || /^__/.test(name) ? byName : undefined);
}
