/** One character of a pattern: a set such as `[a-z]`, an escaped character, or any other. */
const TOKEN = /\[[!^]?[^\]]+\]|\\.|./gs;

function accepts(token: string, char: string): boolean {
  if (token.length === 1) return token === '?' || token === char;
  if (token[0] === '\\') return token[1] === char;
  const negated = token[1] === '!' || token[1] === '^';
  const members = token.slice(negated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return negated !== members.some((range) => char >= range.charAt(0) && char <= range.slice(-1));
}

/** As in `case`: `*`, `?` and `[...]`, which all match `/` too. Only the latest star is retried, so it is never slow. */
export function matchesPattern(text: string, pattern: string): boolean {
  const tokens = pattern.match(TOKEN) ?? [];
  let [next, at, afterStar, starEnd] = [0, 0, -1, 0];
  while (at < text.length) {
    const token = tokens[next];
    if (token === '*') [afterStar, starEnd] = [++next, at];
    else if (token !== undefined && accepts(token, text.charAt(at)))
      [next, at] = [next + 1, at + 1];
    else if (afterStar >= 0) [next, at] = [afterStar, ++starEnd];
    else return false;
  }
  return tokens.slice(next).every((token) => token === '*');
}

/** Each `{a,b}` written out. Undefined past `limit` results. */
export function expandBraces(text: string, limit = 64): string[] | undefined {
  const done: string[] = [];
  const todo = [text];
  for (let next = todo.pop(); next !== undefined; next = todo.pop()) {
    const group = /\{([^{},]*,[^{}]*)\}/.exec(next);
    if (!group) done.push(next);
    else {
      const before = next.slice(0, group.index);
      const after = next.slice(group.index + group[0].length);
      for (const choice of (group[1] ?? '').split(',').reverse())
        todo.push(before + choice + after);
    }
    if (done.length + todo.length > limit) return undefined;
  }
  return done;
}

/** For patterns in the configuration, where braces count too. */
export const matchesAny = (text: string, patterns: string[]): boolean =>
  patterns
    .flatMap((pattern) => expandBraces(pattern) ?? pattern)
    .some((pattern) => matchesPattern(text, pattern));
