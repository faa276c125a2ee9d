import { basename, dirname } from 'node:path';
import type { Program } from './shell.ts';
import { ended, isKnown, UNKNOWN, withVariable } from './state.ts';

const unescaped = (text: string): string => text.replaceAll('\\n', '\n').replaceAll('\\0', ' ');

function formatted([format = '', ...values]: string[]): string {
  const slots = format.split('%s').length - 1;
  if (/%[^s]/.test(format) || format.length * values.length > 10_000) return UNKNOWN;
  let text = '';
  do text += unescaped(format).replaceAll('%s', () => values.shift() ?? '');
  while (slots && values.length);
  return text;
}

const ofPath =
  (part: (path: string) => string): Program =>
  ([path = '', extra], state) => [
    ended(state, 'ok', isKnown(path) && !extra ? `${part(path)}\n` : UNKNOWN),
  ];

/** Programs whose output often becomes an argument or a script. */
export const printingPrograms: Record<string, Program> = {
  echo(args, state) {
    const flags = /^-[neE]+$/.exec(args[0] ?? '')?.[0] ?? '';
    const text = args.slice(flags ? 1 : 0).join(' ');
    const line = flags.includes('e') ? unescaped(text) : text;
    const lineEnd = flags.includes('n') ? '' : '\n';
    return [ended(state, 'ok', line + lineEnd)];
  },
  printf(args, state) {
    if (args[0] === '-v')
      return [ended(withVariable(state, args[1] ?? '', formatted(args.slice(2))), 'ok')];
    return [ended(state, 'ok', formatted(args))];
  },
  cat: (args, state) => [
    args.length ? ended(state, 'unknown', UNKNOWN) : ended(state, 'ok', state.input),
  ],
  which: ([name = ''], state) => [ended(state, 'unknown', `${name}\n`)],
  basename: ofPath(basename),
  dirname: ofPath(dirname),
};
