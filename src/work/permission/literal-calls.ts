/**
 * A far smaller language than the shell's, in which every line means the same to bash and zsh:
 * calls of `workflow` with literal words, joined by `&&`, `;` or line ends. The guards' shell reader
 * guesses at what it cannot know, which is right for refusing and wrong for allowing.
 */

/**
 * Characters that hide or reorder text, so that a person could not see what a line says: controls,
 * formatting, private and unassigned ones, those that are drawn as nothing, and look-alikes of a space.
 */
const UNSEEN = /(?![ \n\t])[\p{Other}\p{Separator}\p{Default_Ignorable_Code_Point}]/u;

const PLAIN = String.raw`[\p{L}\p{N}_@%+=:,./-]`;
const SINGLE_QUOTED = "'[^']*'";
const DOUBLE_QUOTED = String.raw`"(?:[^"\\$\x60!]|\\["\\$\x60])*"`;
const ESCAPED_QUOTE = String.raw`\\'`;
const PIECE = [PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED, ESCAPED_QUOTE].join('|');

const PROGRAM = /^[ \t\n]*workflow(?=[ \t\n;]|$)/;
/** zsh expands a word that starts with `=`. */
const WORD = new RegExp(String.raw`^[ \t]+(?!=)((?:${PIECE})+)`, 'u');
/** Only a quoted delimiter keeps the text from being expanded. */
const HERE_DOCUMENT = /^[ \t]*<<[ \t]*(['"])(\w+)\1[ \t]*\n/;
const SEPARATOR = /^[ \t]*(&&|;|\n|$)/;
const BLANK = /^[ \t\n]*$/;

function unquoted(word: string): string {
  return word.replace(new RegExp(PIECE, 'gu'), (piece) => {
    if (piece.startsWith("'")) return piece.slice(1, -1);
    return piece.startsWith('"')
      ? piece.slice(1, -1).replace(/\\(.)/g, '$1')
      : piece.replace('\\', '');
  });
}

/** What follows a here-document, from the line end after its delimiter. */
function afterHereDocument(body: string, delimiter = ''): string | undefined {
  const lines = body.split('\n');
  const end = lines.indexOf(delimiter);
  return end < 0 ? undefined : ['', ...lines.slice(end + 1)].join('\n');
}

/** The words after `workflow` of each call. Undefined when there is anything else on the line. */
export function literalCalls(line: string): string[][] | undefined {
  if (UNSEEN.test(line)) return undefined;
  const calls: string[][] = [];
  let rest = line;
  function take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  }

  for (;;) {
    if (!take(PROGRAM)) return undefined;
    const words: string[] = [];
    for (let word = take(WORD); word; word = take(WORD)) words.push(unquoted(word[1] ?? ''));
    calls.push(words);

    const hereDocument = take(HERE_DOCUMENT);
    const after = hereDocument ? afterHereDocument(rest, hereDocument[2]) : rest;
    if (after === undefined) return undefined;
    rest = after;

    const separator = take(SEPARATOR)?.[1];
    if (separator === undefined) return undefined;
    if (separator !== '&&' && BLANK.test(rest)) return calls;
  }
}
