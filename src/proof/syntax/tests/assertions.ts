import { chainOf, dotted, endsChain, isCall, type Link } from '../calls.ts';
import { type Node, statementsOf, unwrapped } from '../tree.ts';

/** An assertion in any library's style, as a matcher and its operands. */
export interface Assertion {
  node: Node;
  /** The words after `expect(…)`, the method's name, or the operator of a comparison. */
  matcher: string;
  isNegated: boolean;
  operands: Node[];
}

const TAP =
  /^(is|not|ok|notOk|true|false|truthy|falsy|pass|fail|like|same|notSame|strictSame|has|match|regex|notRegex|snapshot|error|ifError|throws\w*|notThrows\w*|rejects|resolves|doesNot\w+|(not)?(deep)?(strict|loose)?equals?)$/i;
const BARE = /^(ok|fail|throws|rejects|doesNot\w+|(not)?(deep)?(strict)?equal)$/i;
const NEGATION = /^(assert_?)?(not|doesNot|isNot|ne$)|^(not|never)$/i;

const OPPOSITES: Record<string, string> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '>': '<=',
  '<=': '>',
  '>=': '<',
};

const operatorOf = (node: Node): string =>
  node.parts
    .filter((part) => !node.children.includes(part))
    .map(({ text }) => text)
    .join(' ');

/** That a condition holds, or with `isNegated` that it does not. */
function demandOf(node: Node, outer: Node, isNegated: boolean): Assertion {
  const condition = unwrapped(outer);
  const operator = operatorOf(condition);
  const [first] = condition.children;
  if (first && /^(!|not)$/.test(operator)) return demandOf(node, first, !isNegated);
  if (/^(binary_expression|comparison_operator|boolean_operator)$/.test(condition.type)) {
    const stated = operator.replace(/^(===|is)$/, '==').replace(/^(!==|is not)$/, '!=');
    const flipped = isNegated ? (OPPOSITES[stated] ?? { '||': '&&', '&&': '||' }[stated]) : stated;
    return { node, matcher: flipped ?? stated, isNegated: false, operands: condition.children };
  }
  const { name = '', args = [] } = chainOf(condition).at(-1) ?? {};
  if (/equal|isclose/i.test(name) && args.length > 1)
    return { node, matcher: name, isNegated, operands: args };
  return { node, matcher: 'ok', isNegated, operands: [condition] };
}

function fluent(node: Node, subject: Node | undefined, links: Link[]): Assertion {
  const names = links.map(({ name }) => name);
  const operands = [
    ...(subject ? [subject] : []),
    ...(links.findLast(({ args }) => args)?.args ?? []),
  ];
  const isNegated = names.some((name) => NEGATION.test(name));
  const matcher = names.filter((name) => !/^(not|to|be|have|resolves)$/.test(name)).join('.');
  const wantsTruth =
    /^(toBeTruthy|isTrue|true|ok)$/.test(matcher) ||
    (/^to(Be|Equal)$/.test(matcher) && operands[1]?.text === 'true');
  const demand = subject && wantsTruth ? demandOf(node, subject, isNegated) : undefined;
  return demand && demand.matcher !== 'ok' ? demand : { node, matcher, isNegated, operands };
}

function fromChain(node: Node): Assertion | undefined {
  const chain = chainOf(node);
  const names = chain.map(({ name }) => name);
  const start = chain.findIndex(
    ({ name, args }, at) =>
      args &&
      (/^(expect|expectTypeOf|assertThat\w*|verify|Expect)$/.test(name)
        ? at === 0 || /^[A-Z]|^chai$/.test(names[0] ?? '')
        : names[0] === 'expect' && /^(soft|poll)$/.test(name)),
  );
  if (start >= 0 && start < chain.length - 1)
    return fluent(node, chain[start]?.args?.[0], chain.slice(start + 1));
  if (names.includes('should'))
    return fluent(node, node.find('identifier')[0], chain.slice(names.indexOf('should') + 1));

  const { name = '', args } = chain.at(-1) ?? {};
  const owner = names.at(-2) ?? '';
  const isAssertion =
    /^_?(assert|expect[A-Z_])/.test(name) ||
    /^(assert|require|Assert|Assertions|strict)$/.test(owner) ||
    (owner === 't' && TAP.test(name)) ||
    (owner === 'pytest' && /^(raises|warns|fail)$/.test(name)) ||
    (/^(self|)$/.test(owner) && BARE.test(name)) ||
    (name === 'expect' && chain.length > 1 && node.file.language === 'javascript');
  if (!args || !isAssertion) return undefined;

  const operands = node.file.language === 'go' && args[0]?.text === 't' ? args.slice(1) : args;
  const truth = /^(?:assert_?)?(?:(|ok|true|truthy)|(false|falsy|notOk))$/i.exec(name);
  if (truth && operands[0]) return demandOf(node, operands[0], truth[2] !== undefined);
  return { node, matcher: name, isNegated: NEGATION.test(name), operands };
}

const failsTest = (statement: Node): boolean =>
  statement.children.some(
    (call) => isCall(call) && /^(t|b|f|tb|tt)\.(Error|Fatal|Fail)(f|Now)?$/.test(dotted(call)),
  );

export function assertionAt(node: Node): Assertion | undefined {
  const [first] = node.children;
  if (node.is('assert_statement') && first) return demandOf(node, first, false);
  if (node.is('if_statement') && node.file.language === 'go') {
    const [condition, block] = [node.field('condition'), node.field('consequence')];
    return condition && block && statementsOf(block).some(failsTest)
      ? demandOf(node, condition, true)
      : undefined;
  }
  return endsChain(node) ? fromChain(node) : undefined;
}

export const assertionsIn = (body: Node): Assertion[] =>
  body.all().flatMap((node) => assertionAt(node) ?? []);
