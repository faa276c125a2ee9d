import type { AST } from '@eslint-community/regexpp';
import { MAX_BLANKS } from './pattern.ts';

type Node = AST.Pattern | AST.Alternative | AST.Element;

const MAX_SPELLINGS = 48;

const isChoice = (node: Node) =>
  node.type === 'Pattern' || node.type === 'Group' || node.type === 'CapturingGroup';
const isLookaround = (node: Node): node is AST.LookaroundAssertion =>
  node.type === 'Assertion' && (node.kind === 'lookahead' || node.kind === 'lookbehind');
const isGap = (node: Node) =>
  node.type === 'Quantifier' && node.min === 0 && node.max === Infinity && node.element.raw === '.';

type Spellings = string[] | undefined;

const either = (sets: Spellings[]): Spellings =>
  sets.every((set) => set !== undefined) ? [...new Set(sets.flat())] : undefined;

const joined = (heads: Spellings, tails: Spellings): Spellings =>
  heads && tails && heads.length * tails.length <= MAX_SPELLINGS
    ? heads.flatMap((head) => tails.map((tail) => head + tail))
    : undefined;

/** Every text that a node can match, in lower case, where those are few. */
function spellingsOf(node: Node): Spellings {
  if (isChoice(node)) return either(node.alternatives.map(spellingsOf));
  if (node.type === 'Alternative') return node.elements.map(spellingsOf).reduce(joined, ['']);
  if (node.type === 'Quantifier' && node.max === 1)
    return either([spellingsOf(node.element), node.min ? [] : ['']]);
  if (node.type !== 'Character') return undefined;
  const character = String.fromCodePoint(node.value);
  // Outside ASCII, lower-casing a text and ignoring its case do not always agree.
  const isSafe =
    node.value < 128 ? node.value >= 32 : character.toLowerCase() === character.toUpperCase();
  return isSafe ? [character.toLowerCase()] : undefined;
}

export interface Literals {
  /** A match holds one text of each list, in this order. */
  needs: string[][];
  /** The pattern is nothing but those texts with `.*` between them. */
  complete: boolean;
}

const shortest = (texts: string[]) => Math.min(...texts.map(({ length }) => length));

function literalsOfSequence(elements: AST.Element[]): Literals {
  const needs: string[][] = [];
  let complete = true;
  let run = [''];
  for (const element of elements) {
    const spellings = spellingsOf(element);
    const longer = joined(run, spellings);
    if (!longer) {
      needs.push(run, ...(spellings ? [] : literalsOf(element).needs));
      complete &&= isGap(element);
    }
    run = longer ?? spellings ?? [''];
  }
  return { needs: [...needs, run].filter((texts) => shortest(texts) > 0), complete };
}

export function literalsOf(node: Node): Literals {
  if (node.type === 'Quantifier' && node.min > 0)
    return { ...literalsOf(node.element), complete: false };
  if (!isChoice(node)) return { needs: [], complete: false };
  const branches = node.alternatives.map(({ elements }) => literalsOfSequence(elements));
  if (branches.length === 1 && branches[0]) return branches[0];
  const any = either(
    branches.map(({ needs }) => needs.toSorted((a, b) => shortest(b) - shortest(a))[0]),
  );
  return {
    needs: any ? [any] : [],
    complete: branches.every(({ needs, complete }) => complete && any && !needs[1]),
  };
}

interface Effort {
  /** In how many ways the node can match at one place. Whatever follows it is tried for each. */
  ways: number;
  steps: number;
}

/** The most work that a backtracking engine can spend at one place of a text this long. */
export function effortOf(node: Node, length: number): Effort {
  const efforts = (nodes: Node[]) => nodes.map((child) => effortOf(child, length));
  if (isChoice(node) || isLookaround(node)) {
    const sum = efforts(node.alternatives).reduce((a, b) => ({
      ways: a.ways + b.ways,
      steps: a.steps + b.steps,
    }));
    return isLookaround(node) ? { ways: 1, steps: sum.steps } : sum;
  }
  if (node.type === 'Alternative') {
    const then = (a: Effort, b: Effort) => ({
      ways: a.ways * b.ways,
      steps: a.steps + a.ways * b.steps,
    });
    return efforts(node.elements).reduce(then, { ways: 1, steps: 1 });
  }
  if (node.type === 'Quantifier') {
    const once = effortOf(node.element, length);
    const rounds = Math.min(
      node.max,
      node.min + (node.element.raw === '\\s' ? MAX_BLANKS : length),
    );
    const paths = once.ways ** rounds;
    return { ways: (rounds - node.min + 1) * paths, steps: (rounds + 1) * paths * once.steps };
  }
  return { ways: 1, steps: node.type === 'Backreference' ? length : 1 };
}
