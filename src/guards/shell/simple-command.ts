import type { Assignment, Command, Redirection } from 'unbash';
import { type Shell, variableIn } from './shell.ts';
import { type State, UNKNOWN, withExport, withVariable } from './state.ts';
import { Expansion, FIELD_BREAK } from './words.ts';

function assignedValue(
  { name, value, append, index }: Assignment,
  words: Expansion,
  shell: Shell,
): string {
  const isArray = value.type === 'ArrayValue';
  const text = isArray
    ? value.elements.flatMap((word) => words.fields(word)).join(FIELD_BREAK)
    : words.text(value);
  if (index) return UNKNOWN;
  return append
    ? variableIn(words.state, shell.env, name) + (isArray ? FIELD_BREAK : '') + text
    : text;
}

/** Runs `body` with the input and output that the redirections give it. */
export function redirected(
  redirects: readonly Redirection[],
  words: Expansion,
  shell: Shell,
  body: (state: State) => State[],
) {
  if (redirects.length === 0) return body(words.state);
  const before = words.state;
  let { input, touchedFiles } = before;
  let diverted = false;
  for (const redirect of redirects) {
    if (redirect.type === 'HereDoc') {
      input = words.hereDocument(redirect);
      continue;
    }
    const target = redirect.target ? words.text(redirect.target) : '';
    if (redirect.type === 'HereString') input = `${target}\n`;
    else if (redirect.operator.startsWith('<')) input = UNKNOWN;
    else {
      diverted ||=
        redirect.descriptor?.type !== 'FileDescriptor' || redirect.descriptor.value === 1;
      touchedFiles ||= redirect.operator !== '>&' && target !== '/dev/null';
      const isDescriptor = redirect.operator === '>&' && /^(\d+-?|-)$/.test(target);
      if (!isDescriptor && !redirect.operator.endsWith('>>'))
        shell.onOverwrite?.(target, words.state);
    }
  }
  touchedFiles ||= words.state.touchedFiles;
  const ends = body({ ...words.state, input, touchedFiles });
  return ends.map((end) => ({
    ...end,
    input: before.input,
    output: diverted ? before.output : end.output,
  }));
}

/** Puts the named variables back as they were in `before`. */
function restore(names: string[], before: State, after: State): State {
  if (names.length === 0) return after;
  const [variables, exported] = [new Map(after.variables), new Set(after.exported)];
  for (const name of names) {
    const value = before.variables.get(name);
    if (value === undefined) variables.delete(name);
    else variables.set(name, value);
    if (!before.exported.has(name)) exported.delete(name);
  }
  return { ...after, variables, exported };
}

function call(words: string[], state: State, shell: Shell): State[] {
  const [name = ''] = words;
  const [alias, body] = [state.aliases.get(name), state.functions.get(name)?.body];
  if (alias === undefined && !body) return shell.runArguments(words, state);
  // An alias is not expanded inside itself.
  const aliases = new Map([...state.aliases].filter(([other]) => other !== name));
  const inside = { ...state, aliases, args: words };
  const ends = body ? shell.run(body, [inside]) : shell.runSource(`${alias} "$@"`, inside);
  const locals = (body?.type === 'BraceGroup' ? body.body.commands : []).flatMap(({ command }) =>
    command.type === 'Command' && command.name?.value === 'local'
      ? command.args.map((arg) => (arg.type === 'Assignment' ? arg.name : arg.value))
      : [],
  );
  return ends.map((end) => ({
    ...restore(locals, state, end),
    args: state.args,
    aliases: state.aliases,
    flow: end.flow === 'exit' ? 'exit' : 'running',
  }));
}

export function runSimpleCommand(node: Command, state: State, shell: Shell): State[] {
  const expansion = new Expansion(shell, state);
  const words = (node.name ? [node.name, ...node.args] : []).flatMap((arg) =>
    arg.type === 'Word'
      ? expansion.fields(arg)
      : `${arg.name}=${assignedValue(arg, expansion, shell)}`,
  );
  const assignments = node.prefix.filter((item) => item.type === 'Assignment');
  // With no command, the status is that of the last substitution, if there is one.
  if (words.length === 0 && !assignments.some(({ text }) => text.includes('$?'))) {
    expansion.state = { ...expansion.state, status: 'ok' };
  }
  for (const assignment of assignments) {
    const value = assignedValue(assignment, expansion, shell);
    const assign = words.length ? withExport : withVariable;
    expansion.state = assign(expansion.state, assignment.name, value);
  }
  if (words.length === 0) return redirected(node.redirects, expansion, shell, (next) => [next]);
  const temporary = assignments.map(({ name }) => name);
  const ends = redirected(node.redirects, expansion, shell, (next) => call(words, next, shell));
  return ends.map((end) => restore(temporary, state, end));
}
