import { shellQuote } from '../../io/text.ts';
import { LIMITS, TOO_DEEP, Unfollowable } from './limits.ts';

const TOKEN = new RegExp(
  [
    /<#.*?(?:#>|$)|#[^\n]*|`\r?\n|[^\S\n]+/, // comments and blanks
    /@'\r?\n.*?(?:\n'@|$)|@"\r?\n.*?(?:\n"@|$)/, // here-strings
    /'(?:[^']|'')*'?|"(?:[^"`]|`.|"")*"?/,
    /[\d*]?>>?(?:&\d)?|&&|\|\||[$@]?\(|[;\n|&){}=]/,
    /(?:`.|@\{[^\s{}]*\}|[^\s;|&(){}'"=>`])+/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);

/** Keywords only lead into blocks, which are all taken to run. */
const NAMES: [powerShell: RegExp, bash: string][] = [
  [/^(set-location|sl|chdir|cd)$/i, 'cd'],
  [/^push-location$/i, 'pushd'],
  [/^pop-location$/i, 'popd'],
  [/^(write-host|write-output)$/i, 'echo'],
  [/^(invoke-expression|iex)$/i, 'eval'],
  [
    /^(if|elseif|else|foreach|for|while|do|until|try|catch|finally|switch|function|exit|return|break|continue)$/i,
    ':',
  ],
];

const variableName = (written: string): string =>
  /^env:|^(home|pwd)$/i.test(written)
    ? written.replace(/^env:/i, '').toUpperCase()
    : written.toLowerCase();

const quoted = (text: string): string => shellQuote(text.replaceAll('\\', '/'));

/** Text in which variables count. */
const interpolated = (text: string): string =>
  text
    .split(/(?<!`)\$((?:env:)?\w+|\([^()]*\))/i)
    .map((piece, index) => {
      if (index % 2 === 0) return piece && quoted(piece.replace(/`(.)/gs, '$1'));
      return piece.startsWith('(')
        ? `"$(${toBash(piece.slice(1, -1))})"`
        : `"\${${variableName(piece)}}"`;
    })
    .join('') || "''";

function wordOf(token: string): string {
  if (/^@['"]/.test(token)) return quoted(token.slice(2, -2).trim());
  if (token.startsWith("'")) return quoted(token.slice(1, -1).replaceAll("''", "'"));
  if (token.startsWith('"')) return interpolated(token.slice(1, -1).replaceAll('""', '"'));
  return token.startsWith('~') ? `"$HOME"${interpolated(token.slice(1))}` : interpolated(token);
}

function commandOf(words: string[]): string {
  const [, target, rest] = /^"\$\{(\w+)\}" ?= ?(.*)$/s.exec(words.join(' ')) ?? [];
  if (target) {
    const isCommand = /^git(\.exe)? /i.test(rest ?? '');
    return `export ${target}=${isCommand ? `"$(${rest})"` : rest}`;
  }
  const [name = ':', ...args] = words;
  const known = NAMES.find(([pattern]) => pattern.test(name))?.[1];
  if (!known) return [name, ...args].join(' ');
  const plain = args.filter((arg) => !/^-(literal)?path$/i.test(arg));
  return [known, ...plain].join(' ');
}

/** Reads up to a closing bracket or the end. */
function readScript(tokens: Iterator<RegExpExecArray>, depth: number): string {
  if (depth > LIMITS.depth) throw new Unfollowable(TOO_DEEP);
  let script = '';
  let words: string[] = [];
  let [continuesWord, separator] = [false, ''];
  const endCommand = (next: string) => {
    if (words.length) [script, separator] = [script + separator + commandOf(words), next];
    words = [];
  };
  for (let step = tokens.next(); !step.done && step.value[0] !== ')'; step = tokens.next()) {
    const [token] = step.value;
    const isWord = !/^([\s;|&{}#]|<#|`\r?\n|[\d*]?>)/.test(token);
    if (/^[;\n{}]$/.test(token)) endCommand('\n');
    else if (/^(&&|\|\|?)$/.test(token)) endCommand(` ${token} `);
    else if (/^[\d*]?>>?$/.test(token)) words.push('>');
    else if (isWord) {
      const isGroup = /^[$@]?\($/.test(token);
      const word = isGroup ? `"$(${readScript(tokens, depth + 1)})"` : wordOf(token);
      words.push(continuesWord && !isGroup ? words.pop() + word : word);
    }
    continuesWord = isWord;
  }
  endCommand('');
  return script;
}

/** The bash that does the same as a plain PowerShell command: sequences, chains, quoting, variables and locations. */
export const toBash = (source: string): string => readScript(source.matchAll(TOKEN), 0);
