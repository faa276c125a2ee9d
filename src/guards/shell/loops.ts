import type { ArithmeticFor, For, Select, While } from 'unbash';
import { byOutcome, runCondition } from './branching.ts';
import { merge } from './merge.ts';
import type { Shell } from './shell.ts';
import { isKnown, type State, UNKNOWN, withVariable } from './state.ts';
import { Expansion } from './words.ts';

/** For a loop of unknown length: the second round shows what the first one leaves behind. */
const UNKNOWN_ROUNDS = [UNKNOWN, UNKNOWN];

/** `enter` splits the states before a round into those that go in and those that leave the loop. */
function runRounds(
  { body }: For | Select | While | ArithmeticFor,
  rounds: string[],
  start: State[],
  shell: Shell,
  enter: (states: State[], round: string) => [entering: State[], leaving: State[]],
): State[] {
  let states = start;
  let left: State[] = [];
  for (const round of rounds) {
    const [entering, leaving] = enter(states, round);
    const ends = shell.run(body, entering);
    const repeats = ({ flow }: State) => flow === 'running' || flow === 'continue';
    left = merge([...left, ...leaving, ...ends.filter((end) => !repeats(end))]);
    states = ends.filter(repeats).map((end) => ({ ...end, flow: 'running' }));
  }
  return [...states, ...left].map((end) => ({
    ...end,
    flow: end.flow === 'break' ? 'running' : end.flow,
    status: 'unknown',
  }));
}

export function runWhile(node: While, start: State[], shell: Shell): State[] {
  // `while read` takes a round for each line of its input.
  const lines = start[0]?.input.split('\n').slice(1) ?? [];
  return runRounds(node, [...UNKNOWN_ROUNDS, ...lines], start, shell, (states) => {
    const { ok, failed, gone } = byOutcome(runCondition(node.clause, states, shell));
    return node.kind === 'while' ? [ok, [...failed, ...gone]] : [failed, [...ok, ...gone]];
  });
}

export function runFor(node: For | Select | ArithmeticFor, state: State, shell: Shell): State[] {
  if (node.type === 'ArithmeticFor')
    return runRounds(node, UNKNOWN_ROUNDS, [state], shell, (all) => [all, all]);
  const words = new Expansion(shell, state);
  const items = node.wordlist?.flatMap((word) => words.fields(word)) ?? state.args.slice(1);
  const rounds = items.flatMap((item) =>
    isKnown(item) && !/[*?]/.test(item) ? item : UNKNOWN_ROUNDS,
  );
  return runRounds(node, rounds, [words.state], shell, (states, item) => [
    states.map((one) => withVariable(one, node.name.value, item)),
    isKnown(item) ? [] : states,
  ]);
}
