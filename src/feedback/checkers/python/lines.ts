/**
 * A statement's line, with all that brackets, strings and backslashes join to it.
 * Comments are left out.
 */
export interface Line {
  indent: number;
  text: string;
}

const STRING =
  /"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/s;
const TOKEN = new RegExp(`${STRING.source}|#[^\\n]*|\\\\\\n|[^"'#\\\\\\n()[\\]{}]+|.`, 'gs');
const DOCSTRING = new RegExp(`^[rR]?(?:${STRING.source})$`, 's');

/** Of all comments, only these change a type. */
const isTypeComment = (comment: string): boolean => /^#\s*type:(?!\s*ignore)/.test(comment);

export function logicalLines(source: string): Line[] {
  const texts: string[] = [];
  let current = '';
  let depth = 0;
  for (const [token] of source.matchAll(TOKEN)) {
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth = Math.max(0, depth - 1);

    if (token === '\n' && depth === 0) {
      texts.push(current);
      current = '';
    } else if (token === '\n' || token === '\\\n') current += ' ';
    else if (!token.startsWith('#') || isTypeComment(token)) current += token;
  }
  return [...texts, current]
    .map((text) => ({ indent: text.search(/\S/), text: text.trim() }))
    .filter(({ text }) => text !== '' && !DOCSTRING.test(text));
}
