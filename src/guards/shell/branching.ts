import type { AndOr, Case, If, SyntaxNode } from 'unbash';
import { matchesPattern } from '../../io/wildcards.ts';
import { merge } from './merge.ts';
import type { Shell } from './shell.ts';
import { isKnown, type State } from './state.ts';
import { Expansion } from './words.ts';

/** The states that may have succeeded and those that may have failed. Those that jumped away are in neither. */
export function byOutcome(states: State[]): { ok: State[]; failed: State[]; gone: State[] } {
  const running = states.filter(({ flow }) => flow === 'running');
  const maybe = (status: 'ok' | 'failed') =>
    running
      .filter((state) => state.status === status || state.status === 'unknown')
      .map((one) => ({ ...one, status }));
  return {
    ok: maybe('ok'),
    failed: maybe('failed'),
    gone: states.filter(({ flow }) => flow !== 'running'),
  };
}

/** `set -e` does not apply inside a condition. */
export function runCondition(node: SyntaxNode, states: State[], shell: Shell): State[] {
  if (!states.every((state) => state.stopsOnError)) return shell.run(node, states);
  const relaxed = states.map((state) => ({ ...state, stopsOnError: false }));
  return shell.run(node, relaxed).map((state) => ({ ...state, stopsOnError: true }));
}

export function runAndOr({ commands, operators }: AndOr, start: State[], shell: Shell): State[] {
  let states = start;
  for (const [index, command] of commands.entries()) {
    const { ok, failed, gone } = byOutcome(states);
    const byOperator =
      operators[index - 1] === '&&' ? ([ok, failed] as const) : ([failed, ok] as const);
    const [taken, skipped] = index === 0 ? [states, []] : byOperator;
    const isLast = index === operators.length;
    const ends = isLast ? shell.run(command, taken) : runCondition(command, taken, shell);
    states = merge([...ends, ...skipped, ...gone]);
  }
  return states;
}

export function runIf(node: If, start: State[], shell: Shell): State[] {
  let undecided = start;
  let done: State[] = [];
  for (const branch of [node, ...node.elif]) {
    const { ok, failed, gone } = byOutcome(runCondition(branch.clause, undecided, shell));
    done = merge([...done, ...gone, ...shell.run(branch.then, ok)]);
    undecided = failed;
  }
  const rest = node.else
    ? shell.run(node.else, undecided)
    : undecided.map((one): State => ({ ...one, status: 'ok' }));
  return [...done, ...rest];
}

export function runCase(node: Case, state: State, shell: Shell): State[] {
  const words = new Expansion(shell, state);
  const subject = words.text(node.word);
  let done: State[] = [];
  let [undecided, fallingThrough]: [State[], State[]] = [[{ ...words.state, status: 'ok' }], []];
  for (const { pattern, body, terminator } of node.items) {
    const patterns = pattern.map((word) => words.text(word));
    const decidable = patterns.filter((one) => one === '*' || isKnown(subject + one));
    const matches = decidable.some((one) => matchesPattern(subject, one));
    const entering = matches || decidable.length < patterns.length ? undecided : [];
    const ends = shell.run(body, [...fallingThrough, ...entering]);
    if (matches) undecided = [];
    fallingThrough = terminator === ';&' ? ends : [];
    if (terminator === ';;&') undecided = merge([...undecided, ...ends]);
    else if (terminator !== ';&') done = merge([...done, ...ends]);
  }
  return [...done, ...undecided, ...fallingThrough];
}
