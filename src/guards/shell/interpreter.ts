import { type ParsedScript, type Pipeline, parse, type Statement, type SyntaxNode } from 'unbash';
import { runAndOr, runCase, runCondition, runIf } from './branching.ts';
import { expressionHolds } from './conditions.ts';
import { CHARACTERS_PER_STEP, LIMITS, TOO_DEEP, Unfollowable } from './limits.ts';
import { runFor, runWhile } from './loops.ts';
import { merge } from './merge.ts';
import { runProgram } from './programs.ts';
import type { Observer, Shell } from './shell.ts';
import { redirected, runSimpleCommand } from './simple-command.ts';
import {
  afterChild,
  ended,
  initialState,
  type State,
  statusOf,
  UNKNOWN,
  withEntry,
} from './state.ts';
import { Expansion } from './words.ts';

const OPPOSITE = { ok: 'failed', failed: 'ok', unknown: 'unknown' } as const;

const inSubshell = (node: SyntaxNode, states: State[], shell: Shell): State[] =>
  shell.fromEach(states, (state) => shell.run(node, [state]).map((end) => afterChild(state, end)));

function runPipeline({ commands, prefixes }: Pipeline, state: State, shell: Shell): State[] {
  let states = [state];
  for (const [index, command] of commands.entries()) {
    const output = index === commands.length - 1 ? state.output : '';
    const fed = states.map((one) => ({
      ...one,
      input: index ? (one.output ?? UNKNOWN) : one.input,
      output,
    }));
    states =
      commands.length > 1
        ? merge(inSubshell(command, fed, shell))
        : runCondition(command, fed, shell);
  }
  const negated = prefixes.filter(({ type }) => type === 'Negation').length % 2;
  return states.map((end) => ({
    ...end,
    input: state.input,
    status: negated ? OPPOSITE[end.status] : end.status,
  }));
}

function runStatement({ command, background }: Statement, states: State[], shell: Shell): State[] {
  if (background) return inSubshell(command, states, shell).map((end) => ended(end, 'ok'));
  const ends = shell.run(command, states);
  if (command.type !== 'Command' && command.type !== 'Subshell') return ends;
  return ends.map((end) =>
    end.stopsOnError && end.status === 'failed' ? { ...end, flow: 'exit' } : end,
  );
}

/** The nodes that are run from one state at a time, since they expand words. */
function runFrom(state: State, node: SyntaxNode, shell: Shell): State[] {
  switch (node.type) {
    case 'Command':
      return runSimpleCommand(node, state, shell);
    case 'Pipeline':
      return runPipeline(node, state, shell);
    case 'Case':
      return runCase(node, state, shell);
    case 'For':
    case 'Select':
    case 'ArithmeticFor':
      return runFor(node, state, shell);
    case 'Function':
      return [
        ended({ ...state, functions: withEntry(state.functions, node.name.value, node) }, 'ok'),
      ];
    case 'Redirected':
      return redirected(node.redirects, new Expansion(shell, state), shell, (next) =>
        shell.run(node.command, [next]),
      );
    default: {
      const words = new Expansion(shell, state);
      const truth =
        node.type === 'TestCommand'
          ? expressionHolds(node.expression, words)
          : void words.unknown(node);
      return [ended(words.state, statusOf(truth))];
    }
  }
}

function runNode(node: SyntaxNode, states: State[], shell: Shell): State[] {
  switch (node.type) {
    case 'Script':
    case 'CompoundList':
      return node.commands.reduce((next, statement) => shell.run(statement, next), states);
    case 'Statement':
      return runStatement(node, states, shell);
    case 'BraceGroup':
      return shell.run(node.body, states);
    case 'Subshell':
    case 'Coproc':
      return inSubshell(node.body, states, shell);
    case 'AndOr':
      return runAndOr(node, states, shell);
    case 'If':
      return runIf(node, states, shell);
    case 'While':
      return runWhile(node, states, shell);
    default:
      return shell.fromEach(states, (state) => runFrom(state, node, shell));
  }
}

/**
 * Follows every path through a script without running anything, and shows the observer each program that it starts.
 * Returns the first syntax error, past which the parser only guessed. Throws Unfollowable at a limit.
 */
export function follow(script: string, cwd: string, observer: Observer): string | undefined {
  let [depth, steps] = [0, 0];
  const deadline = Date.now() + LIMITS.seconds * 1000;
  let syntaxError: string | undefined;

  function deeper(run: () => State[]): State[] {
    if (++depth > LIMITS.depth) throw new Unfollowable(TOO_DEEP);
    const states = run();
    depth--;
    return states;
  }

  function runScript(node: ParsedScript, states: State[]): State[] {
    if (node.errors?.some(({ message }) => /nesting|depth/.test(message)))
      throw new Unfollowable(TOO_DEEP);
    syntaxError ??= node.errors?.[0]?.message;
    return deeper(() => runNode(node, states, shell));
  }

  const shell: Shell = {
    ...observer,
    spend(amount) {
      steps += amount;
      if (steps > LIMITS.steps)
        throw new Unfollowable(`takes more than ${LIMITS.steps} steps to follow`);
      if (Date.now() > deadline)
        throw new Unfollowable(`takes more than ${LIMITS.seconds} seconds to follow`);
    },
    run(node, states) {
      const running = states.filter(({ flow }) => flow === 'running');
      if (running.length === 0) return states;
      if (node.type === 'Statement') shell.spend(running.length);
      const run = () =>
        node.type === 'Script' ? runScript(node, running) : runNode(node, running, shell);
      const ends = node.type === 'CompoundList' ? deeper(run) : run();
      if (running.length === states.length) return merge(ends);
      const stopped = states.filter(({ flow }) => flow !== 'running');
      return merge([...ends, ...stopped]);
    },
    runSource(source, state) {
      if (source.length > LIMITS.characters)
        throw new Unfollowable(`is longer than ${LIMITS.characters} characters`);
      shell.spend(source.length / CHARACTERS_PER_STEP);
      return shell.run(parse(source), [state]);
    },
    runArguments(words, state) {
      shell.spend(words.length / 8);
      return deeper(() => runProgram(words, state, shell));
    },
  };
  shell.runSource(script, initialState(cwd));
  return syntaxError;
}
