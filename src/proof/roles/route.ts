import { posix } from 'node:path';
import { isObject, parseOrUndefined } from '../../io/json.ts';

/** What a check goes through on its way to the tests. */
export interface Route {
  /** The check, and the text of each script that it reaches. */
  commands: string;
  /** Files that are started or loaded as settings, as opposed to being looked at. */
  programs: Set<string>;
  /** Every word that could be a path. */
  mentioned: Set<string>;
}

/** A file's text before and after the task, as far as it exists. */
export type Texts = (path: string) => string[];

const PACKAGE_RUNNER = /\b(npm|pnpm|yarn|bun|turbo|nx|lerna|run-[sp]|npm-run-all|node --run)\b/;
const STARTS_NEXT_WORD =
  /^(\.|source|(ba|z|da)?sh|node|bun|deno|tsx|ts-node|python[\d.]*|ruby|perl|php|run|exec|-c|--config|-r|--require|--import)$/;
const MAX_DEPTH = 5;

const wordsOf = (text: string): string[] => text.match(/[^\s;&|()<>'"`=,]+/g) ?? [];

export function scriptsOf(manifest: string | undefined): Record<string, string> {
  const value = parseOrUndefined(manifest?.replace(/^\uFEFF/, ''));
  const scripts = isObject(value) && isObject(value.scripts) ? Object.entries(value.scripts) : [];
  // What `npm init` writes stands for no script.
  const real = scripts.filter(([, text]) => !String(text).includes('no test specified'));
  return Object.fromEntries(real.map(([name, text]) => [name, String(text)]));
}

/** Whether commands run the package script of this name, or the one that it comes before or after. */
export function runsScript(commands: string, name: string): boolean {
  const calls = commands.split(/[;&|\n]+/).filter((call) => PACKAGE_RUNNER.test(call));
  const names = [name, name.replace(/^(pre|post)/, '')];
  return calls.flatMap(wordsOf).some((word) => {
    if (word.endsWith('*')) return word.length > 1 && name.startsWith(word.replace(/\*+$/, ''));
    return names.includes(word === 't' ? 'test' : word);
  });
}

function programsIn(commands: string): string[] {
  return commands.split(/[;&|\n(]+/).flatMap((call) => {
    const words = wordsOf(call.replace(/^\s*(@|\w+=\S*\s+)*/, ''));
    const isStarted = (at: number): boolean => {
      const before = words[at - 1];
      if (before === undefined || STARTS_NEXT_WORD.test(before)) return true;
      return before.startsWith('-') && at > 1 && isStarted(at - 1);
    };
    return words.filter((word, at) => /[./]\w/.test(word) && isStarted(at));
  });
}

export function routeOf(checks: string[], textsOf: Texts): Route {
  const reached = new Set(checks);
  let commands = '';
  let folders = ['.'];
  const pathsOf = (words: string[]) =>
    new Set(words.flatMap((word) => folders.map((folder) => posix.join(folder, word))));

  for (let depth = 0; depth < MAX_DEPTH && commands !== [...reached].join('\n'); depth++) {
    commands = [...reached].join('\n');
    const entered = commands.matchAll(/(?:\bcd|--prefix|--cwd|-C|-w)[ =]+['"]?([\w./@-]+)/g);
    folders = ['.', ...[...entered].map(([, folder = '']) => folder)];
    const scripts = [...pathsOf(['package.json'])].flatMap(textsOf).map(scriptsOf);
    for (const [name, text] of scripts.flatMap((each) => Object.entries(each)))
      if (runsScript(commands, name)) reached.add(text);
    const makefiles = /\bmake\b/.test(commands) ? ['Makefile'] : [];
    for (const path of pathsOf([...programsIn(commands), ...makefiles])) {
      const isShell = (text: string) =>
        /(\.(ba)?sh|Makefile)$/.test(path) || /^#!.*sh\b/.test(text);
      for (const text of textsOf(path).filter(isShell)) reached.add(text);
    }
  }
  return {
    commands,
    programs: pathsOf(programsIn(commands)),
    mentioned: pathsOf(wordsOf(commands).map((word) => word.replace(/::.*/, ''))),
  };
}
