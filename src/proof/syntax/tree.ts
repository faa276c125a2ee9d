export type Language = 'javascript' | 'python' | 'go' | 'rust' | 'java';

export interface SourceFile {
  path: string;
  text: string;
  /** TypeScript counts as JavaScript. */
  language: Language;
}

/** A node of a parsed file, in ordinary memory. Comments are left out. */
export class Node {
  /** With keywords and punctuation. */
  readonly parts: Node[] = [];
  /** Without them. */
  readonly children: Node[] = [];

  readonly file: SourceFile;
  readonly parent: Node | undefined;
  readonly type: string;
  /** The name of the field that holds it in its parent. */
  readonly role: string | undefined;
  readonly start: number;
  readonly end: number;

  constructor(facts: Pick<Node, 'file' | 'parent' | 'type' | 'role' | 'start' | 'end'>) {
    this.file = facts.file;
    this.parent = facts.parent;
    this.type = facts.type;
    this.role = facts.role;
    this.start = facts.start;
    this.end = facts.end;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get line(): number {
    return lineAt(this.file, this.start);
  }

  get endLine(): number {
    return lineAt(this.file, this.end);
  }

  is(...types: string[]): boolean {
    return types.includes(this.type);
  }

  field(role: string): Node | undefined {
    return this.parts.find((part) => part.role === role);
  }

  fields(role: string): Node[] {
    return this.children.filter((child) => child.role === role);
  }

  part(...types: string[]): Node | undefined {
    return this.parts.find((part) => types.includes(part.type));
  }

  contains(other: Node): boolean {
    return this.start <= other.start && other.end <= this.end;
  }

  /** Nearest first, and without `limit`. */
  ancestors(limit?: Node): Node[] {
    const found: Node[] = [];
    for (let node = this.parent; node && node !== limit; node = node.parent) found.push(node);
    return found;
  }

  /** Itself and all below it, in the file's order. Nothing below a node that `isClosed` is listed. */
  all(isClosed?: (node: Node) => boolean): Node[] {
    const found: Node[] = [];
    const waiting: Node[] = [this];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      found.push(node);
      if (node !== this && isClosed?.(node)) continue;
      for (const child of node.children.toReversed()) waiting.push(child);
    }
    return found;
  }

  find(...types: string[]): Node[] {
    return this.all().filter((node) => types.includes(node.type));
  }
}

const lineStarts = new WeakMap<SourceFile, number[]>();

function lineAt(file: SourceFile, offset: number): number {
  const starts = lineStarts.get(file) ?? [...file.text.matchAll(/\n/g)].map(({ index }) => index);
  lineStarts.set(file, starts);
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((starts[middle] as number) < offset) low = middle + 1;
    else high = middle;
  }
  return low + 1;
}

const FUNCTIONS = new Set([
  'function_declaration',
  'function_expression',
  'generator_function',
  'generator_function_declaration',
  'arrow_function',
  'method_definition',
  'function_definition',
  'lambda',
  'method_declaration',
  'func_literal',
  'function_item',
  'closure_expression',
  'constructor_declaration',
  'compact_constructor_declaration',
  'lambda_expression',
]);

export const isFunction = (node: Node): boolean => FUNCTIONS.has(node.type) && !!node.field('body');

/** A function's nodes, without the insides of the functions that it holds. */
export const ownNodes = (node: Node): Node[] => node.all(isFunction);

const WRAPPERS = new Set([
  'parenthesized_expression',
  'await_expression',
  'await',
  'as_expression',
  'satisfies_expression',
  'non_null_expression',
  'literal_element',
  'reference_expression',
  'try_expression',
]);

export const isWrapper = (node: Node): boolean =>
  WRAPPERS.has(node.type) || (node.type === 'expression_list' && node.children.length === 1);

/** The expression inside brackets, casts and `await`. */
export function unwrapped(node: Node): Node {
  const inner = node.children.find((child) => !child.is('mutable_specifier'));
  return inner && isWrapper(node) ? unwrapped(inner) : node;
}

export const statementsOf = (block: Node): Node[] =>
  block.children.flatMap((child) => (child.is('statement_list') ? child.children : [child]));

/** Rust's attributes, Python's decorators and Java's annotations. */
export function marksOn(node: Node): Node[] {
  if (node.file.language === 'java') {
    return node.part('modifiers')?.children ?? [];
  }
  const siblings = node.parent?.children ?? [];
  const marks: Node[] = [];
  for (let at = siblings.indexOf(node) - 1; siblings[at]?.is('attribute_item', 'decorator'); at--) {
    marks.unshift(siblings[at] as Node);
  }
  return marks;
}
