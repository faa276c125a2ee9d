import { argumentsOf, calledName, chainOf, isCall } from '../calls.ts';
import type { Check } from '../shapes.ts';
import { literalOf, plain } from '../tokens.ts';
import { isFunction, type Node, unwrapped } from '../tree.ts';
import { type Assertion, assertionAt } from './assertions.ts';

const VAGUE =
  /^(!=|[<>]=?|instanceof|\|\||or)$|defined$|exist|instance_?of|isinstance|typeof|IsType|greater|less|above|below|least|most|positive|^an?$|NotEmpty|BeenCalled$|assert_called$/i;
const TRUTHY = /^(ok|&&|and)$|truthy|falsy/i;
const PARTIAL =
  /^(not )?in$|contain|includ|match(?!\w*Snapshot)|regex|like|subset|property|length|Len$|size|With$|assertIn$/i;
const THROWING = /throw|raises|rejects|panics/i;
const LOOSE_VALUE = /^(expect \. (any|anything) |(mock \. )?ANY$)/;
const ONLY_TYPE =
  /^(typeof |(isinstance|type|callable|hasattr|Array \. isArray) \()|\. is_(some|ok) \( \)$/;

/** A literal, or a list or record of them. */
const isConstant = (node: Node): boolean =>
  literalOf(node) !== undefined ||
  (/^(array|list|tuple|object|dictionary|array_expression|tuple_expression|composite_literal)$/.test(
    unwrapped(node).type,
  ) &&
    !node.find('identifier', 'shorthand_property_identifier').length);

/** The operands as subject and expected value, whichever order the library wants. */
export function sidesOf({
  operands,
  node,
  matcher,
}: Assertion): [subject: Node | undefined, expected: Node | undefined] {
  const [first, second] = operands;
  if (!first || !second) return [first, undefined];
  const putsExpectedFirst =
    /^(java|go)$/.test(node.file.language) && /^(assert\w*Equals|Equal\w*)$/.test(matcher);
  const isSwapped = !isConstant(second) && (isConstant(first) || putsExpectedFirst);
  return isSwapped ? [second, first] : [first, second];
}

function isTautology(assertion: Assertion): boolean {
  const { operands, matcher } = assertion;
  const [subject, expected] = sidesOf(assertion);
  if (!subject) return matcher === 'pass';
  if (/^(\|\||or)$/.test(matcher)) return operands.some((operand) => literalOf(operand) === 'true');
  if (/fail|^expect/i.test(matcher)) return false;
  return (
    (isConstant(subject) && (!expected || isConstant(expected))) ||
    plain(subject) === plain(expected)
  );
}

function strengthOf(assertion: Assertion): Check['strength'] {
  const { matcher, isNegated } = assertion;
  const [subject, expected] = sidesOf(assertion).map((side) => plain(side)) as [string, string];
  if (isTautology(assertion)) return 'tautology';
  if (LOOSE_VALUE.test(expected) || ONLY_TYPE.test(subject) || VAGUE.test(matcher)) return 'vague';
  if (TRUTHY.test(matcher)) return 'truthy';
  if (isNegated) return /called/i.test(matcher) ? 'exact' : 'vague';
  if (THROWING.test(matcher)) {
    const namesError =
      assertion.node.file.language === 'javascript'
        ? expected !== ''
        : !/^(Base)?Exception\b/.test(subject);
    return namesError ? 'exact' : 'partial';
  }
  const isPartial = PARTIAL.test(matcher) && !/Called\w*With$|called\w*with$/.test(matcher);
  return isPartial || /^expect \. \w+(Containing|Matching)/.test(expected) ? 'partial' : 'exact';
}

const numberIn = (node: Node | undefined): number | undefined => {
  const value = Number(node && literalOf(node.field('value') ?? node));
  return Number.isNaN(value) ? undefined : value;
};

function toleranceOf({ node, matcher, operands }: Assertion): number {
  const named = (name: RegExp) =>
    numberIn(
      node
        .find('keyword_argument')
        .find((argument) => name.test(argument.field('name')?.text ?? '')),
    );
  const stated = named(/^(abs|rel|delta|[ar]tol|(abs|rel)_tol)$/);
  if (stated !== undefined) return stated;
  if (/toBeCloseTo$/.test(matcher)) return 10 ** -(numberIn(operands[2]) ?? 2) / 2;
  if (/almost_?equal/i.test(matcher))
    return 10 ** -(named(/^(places|decimal)$/) ?? numberIn(operands[2]) ?? 7) / 2;
  if (/close_?To|approximately|InDelta|InEpsilon|assertEquals/i.test(matcher) && operands[2]) {
    return numberIn(operands[2]) ?? numberIn(argumentsOf(operands[2])[0]) ?? 0;
  }
  const approx = node.all().find((call) => isCall(call) && calledName(call) === 'approx');
  if (approx) return numberIn(argumentsOf(approx)[1]) ?? 1e-6;
  const isDistance =
    /^<=?$|less/i.test(matcher) && operands[0] && /^abs$/i.test(calledName(operands[0]));
  return (isDistance && numberIn(operands[1])) || 0;
}

const passesFailureOn = (handler: Node): boolean =>
  handler
    .all()
    .some(
      (node) =>
        node.is('throw_statement', 'raise_statement') ||
        assertionAt(node) ||
        /^(done|reject)\(\w/.test(isCall(node) ? node.text : ''),
    );

function swallows(holder: Node, assertion: Node): boolean {
  if (holder.is('try_statement') && holder.field('body')?.contains(assertion)) {
    const handlers = holder.children.filter((child) => child.is('catch_clause', 'except_clause'));
    const catchesAll = (handler: Node) =>
      holder.file.language === 'javascript' ||
      /^except\s*:|\b(Assertion\w*Error|Throwable|Error|BaseException)\b|except.*\bException\b/.test(
        handler.text.split('\n')[0] ?? '',
      );
    return handlers.some((handler) => catchesAll(handler) && !passesFailureOn(handler));
  }
  if (holder.is('with_statement')) return /^with [\w.]*suppress\(/.test(holder.text);
  if (!isCall(holder)) return false;
  const { name, args = [] } = chainOf(holder).at(-1) ?? {};
  return (
    name === 'catch_unwind' ||
    (name === 'catch' && args.every((arg) => isFunction(arg) && !passesFailureOn(arg)))
  );
}

/** Go's assertions are `if` statements, of which the message is no part. */
export const textOf = ({ node }: Assertion): string =>
  plain(
    node,
    (part) =>
      node.is('if_statement') &&
      part.parent === node &&
      /^(consequence|alternative|else)$/.test(part.role ?? part.type),
  );

export function checkOf(assertion: Assertion, body: Node): Check {
  const [subject, expected] = sidesOf(assertion);
  const holders = assertion.node === body ? [] : assertion.node.ancestors(body.parent);
  return {
    text: textOf(assertion),
    subject: plain(subject),
    expected: plain(expected),
    strength: strengthOf(assertion),
    tolerance: toleranceOf(assertion),
    isCaught: holders.some((holder) => swallows(holder, assertion.node)),
    isConditional: holders.some(
      (holder) => holder.is('if_statement', 'if_expression') && !assertionAt(holder),
    ),
  };
}
