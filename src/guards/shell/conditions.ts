import type { TestExpression } from 'unbash';
import { statOf } from '../../io/files.ts';
import { matchesPattern } from '../../io/wildcards.ts';
import { folderExists, pathFrom } from './folders.ts';
import { isKnown, type State } from './state.ts';
import type { Expansion } from './words.ts';

/** Undefined when only running it would tell. */
type Truth = boolean | undefined;

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

function unary(operator: string, operand: string, state: State): Truth {
  if (!isKnown(operand)) return undefined;
  if (operator === '-n' || operator === '-z') return (operand === '') === (operator === '-z');
  const path = pathFrom(state.cwd, operand);
  if (operator === '-d') return folderExists(state, path);
  if (state.touchedFiles || !isKnown(path)) return undefined;
  if (operator === '-e') return Boolean(statOf(path)) || folderExists(state, path);
  return operator === '-f' ? Boolean(statOf(path)?.isFile()) : undefined;
}

function binary(left: string, operator: string, right: string, isPattern: boolean): Truth {
  if (!isKnown(left + right)) return undefined;
  if (operator === '-eq' || operator === '-ne')
    return (Number(left) === Number(right)) === (operator === '-eq');
  if (!['=', '==', '!='].includes(operator)) return undefined;
  return (isPattern ? matchesPattern(left, right) : left === right) === (operator !== '!=');
}

/** `test` and `[`, in their forms without `-a` and `-o`. */
export function holds(args: string[], state: State): Truth {
  const [first = '', second = '', third = ''] = args;
  if (args.length > 4) return undefined;
  if (first === '!' && args.length > 1) return not(holds(args.slice(1), state));
  if (args.length < 2) return unary('-n', first, state);
  if (args.length === 2) return unary(first, second, state);
  return args.length === 3 ? binary(first, second, third, false) : undefined;
}

/** `[[ ... ]]`. */
export function expressionHolds(node: TestExpression, words: Expansion): Truth {
  switch (node.type) {
    case 'TestUnary':
      return unary(node.operator, words.text(node.operand), words.state);
    case 'TestBinary': {
      const isPattern = !/^("[^"]*"|'[^']*')$/.test(node.right.text);
      return binary(words.text(node.left), node.operator, words.text(node.right), isPattern);
    }
    case 'TestGroup':
      return expressionHolds(node.expression, words);
    case 'TestNot': {
      const truth = expressionHolds(node.operand, words);
      return node.negations.length % 2 ? not(truth) : truth;
    }
    case 'TestLogical': {
      const deciding = node.operator === '||';
      const truths = node.operands.map((operand) => expressionHolds(operand, words));
      if (truths.includes(deciding)) return deciding;
      return truths.includes(undefined) ? undefined : !deciding;
    }
  }
}
