/** Of a longer prompt or file, rules see the start and the end. */
export const MAX_TEXT = 200_000;
/** Longer runs of white space are cut to this, which keeps `\s+` cheap for the built-in engine. */
export const MAX_BLANKS = 32;
const LONG_BLANK = new RegExp(`\\s{${MAX_BLANKS + 1},}`, 'g');
const PATIENCE_MS = 50;

/** A rule's regular expression, as compile-pattern.ts prepared it. */
export interface Pattern {
  /** As its author wrote it. */
  text: string;
  /** A match holds one text of each list, in this order. */
  needs: string[][];
  /** Missing when finding `needs` on one line is the whole of the match. */
  regex?: {
    source: string;
    flags: string;
    /** Up to this length, no text can make the built-in engine slow. */
    safeLength: number;
    /** Whether the linear engine can take the longer ones. */
    linear: boolean;
  };
}

export const withinLimit = (text: string): string =>
  text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT / 2)}\n${text.slice(1 - MAX_TEXT / 2)}` : text;

const linesOf = (text: string) => text.split(/[\n\r\u2028\u2029]/);

function holdsInOrder(text: string, needs: string[][]): boolean {
  let from = 0;
  for (const choices of needs) {
    let earliestEnd = Infinity;
    for (const choice of choices) {
      const start = text.indexOf(choice, from);
      if (start >= 0) earliestEnd = Math.min(earliestEnd, start + choice.length);
    }
    if (earliestEnd === Infinity) return false;
    from = earliestEnd;
  }
  return true;
}

async function runRegex(
  { source, flags, safeLength, linear }: NonNullable<Pattern['regex']>,
  text: string,
) {
  if (text.length <= safeLength) return new RegExp(source, flags).test(text);
  if (linear) return (await import('./linear-engine.ts')).compileLinear(source, flags).test(text);
  const regex = new RegExp(source, flags);
  const deadline = Date.now() + PATIENCE_MS;
  return linesOf(text).some(
    (line) => Date.now() < deadline && regex.test(line.slice(0, safeLength)),
  );
}

/** Returns a search for the first of some patterns that matches the text. */
export function patternFinder(
  whole: string,
): (patterns: Pattern[]) => Promise<Pattern | undefined> {
  const text = withinLimit(whole).replace(
    LONG_BLANK,
    (run) => run.slice(0, MAX_BLANKS / 2) + run.slice(-MAX_BLANKS / 2),
  );
  const lower = text.toLowerCase();
  let lines: string[] | undefined;
  return async (patterns) => {
    for (const pattern of patterns) {
      const { needs, regex } = pattern;
      if (!holdsInOrder(lower, needs)) continue;
      lines ??= linesOf(lower);
      if (regex ? await runRegex(regex, text) : lines.some((line) => holdsInOrder(line, needs)))
        return pattern;
    }
    return undefined;
  };
}
