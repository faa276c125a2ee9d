import { clip, oneLine } from '../../io/text.ts';
import { type Edit, insert } from './code/dialect.ts';
import { type Node, unwrapped } from './tree.ts';

/** A small fault that a test of this line should notice. */
export interface Flip {
  line: number;
  /** Such as "`<` becomes `<=`". */
  description: string;
  edits: Edit[];
}

const BOUNDARIES: Record<string, string> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };
const JOINS: Record<string, string> = { '&&': '||', '||': '&&', and: 'or', or: 'and' };
const OPERATIONS = ['binary_expression', 'comparison_operator', 'boolean_operator'];
const CHOICES = ['if_statement', 'elif_clause', 'if_expression', 'ternary_expression'];

function swapsIn(node: Node, table: Record<string, string>): Flip[] {
  const operators = node.is(...OPERATIONS) ? node.parts : [];
  return operators
    .filter(({ type }) => Object.hasOwn(table, type))
    .map(({ type, start, end, line }) => ({
      line,
      description: `\`${type}\` becomes \`${table[type]}\``,
      edits: [{ start, end, text: table[type] ?? type }],
    }));
}

function conditionOf(node: Node): Node | undefined {
  // Python's `a if b else c` names no field.
  if (node.is('conditional_expression')) return node.children[1];
  const condition = node.is(...CHOICES) ? node.field('condition') : undefined;
  // Rust's `if let` binds names, so it cannot be wrapped.
  if (!condition || condition.is('let_condition', 'let_chain')) return undefined;
  return condition.is('parenthesized_expression') ? condition.children[0] : condition;
}

/** The condition is still evaluated, which keeps its effects and keeps its names in use. */
function forced(node: Node, outcome: boolean): Flip[] {
  const condition = conditionOf(node);
  if (!condition) return [];
  const [always, never] =
    node.file.language === 'python' ? ['or True', 'and False'] : ['|| true', '&& false'];
  const shown = clip(oneLine(unwrapped(condition).text), 60);
  return [
    {
      line: condition.line,
      description: `\`${shown}\` is always ${outcome}`,
      edits: [insert(condition.start, '('), insert(condition.end, `) ${outcome ? always : never}`)],
    },
  ];
}

/** The flips of a function, those first that tests most often miss. */
export function flipsIn(fn: Node): Flip[] {
  const nodes = fn.field('body')?.all() ?? [];
  return [
    ...nodes.flatMap((node) => swapsIn(node, BOUNDARIES)),
    ...nodes.flatMap((node) => forced(node, false)),
    ...nodes.flatMap((node) => forced(node, true)),
    ...nodes.flatMap((node) => swapsIn(node, JOINS)),
  ];
}
