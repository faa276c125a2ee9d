import type { ParameterOperation, Word } from 'unbash';
import { matchesPattern } from '../../io/wildcards.ts';
import { isKnown, UNKNOWN } from './state.ts';

/** Longer than any branch name or everyday path. */
const MAX_TRIMMED = 256;

function trim(value: string, operator: string, pattern: string): string {
  const lengths = Array.from({ length: value.length + 1 }, (_, length) => length);
  if (operator.length === 2) lengths.reverse();
  const fromStart = operator.startsWith('#');
  const piece = (length: number) =>
    fromStart ? value.slice(0, length) : value.slice(value.length - length);
  const cut = lengths.find((length) => matchesPattern(piece(length), pattern)) ?? 0;
  return fromStart ? value.slice(cut) : value.slice(0, value.length - cut);
}

/** The result of `${name<operation>}`. `expand` gives the text of an operand. */
export function applyOperation(
  value: string,
  operation: ParameterOperation,
  expand: (word: Word) => string,
): string {
  if (operation.type === 'Default') {
    if (value === UNKNOWN) return UNKNOWN;
    const usesOperand = operation.operator.endsWith('+') === Boolean(value);
    return usesOperand ? expand(operation.operand) : value;
  }
  if (!isKnown(value) || value.length > MAX_TRIMMED) return UNKNOWN;
  if (operation.type === 'Remove') {
    const pattern = expand(operation.operand);
    return isKnown(pattern) && pattern.length <= MAX_TRIMMED
      ? trim(value, operation.operator, pattern)
      : UNKNOWN;
  }
  if (operation.type === 'Replace') {
    const [from, to] = [expand(operation.pattern), expand(operation.replacement)];
    if (!from || !isKnown(from) || /[*?[]/.test(from)) return UNKNOWN;
    if (operation.operator === '/') return value.replace(from, () => to);
    if (operation.operator === '//') return value.replaceAll(from, () => to);
  }
  if (operation.type === 'CaseModification' && !operation.operand) {
    if (operation.operator === ',,') return value.toLowerCase();
    if (operation.operator === '^^') return value.toUpperCase();
  }
  return UNKNOWN;
}
