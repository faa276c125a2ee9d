import { basename, dirname } from 'node:path';
import type { Disk } from '../disk.ts';
import type { Range } from '../lsp/protocol.ts';
import type { Session } from '../lsp/session.ts';
import { wordsIn } from '../words.ts';

/** Each costs the server two analyses, and a common name is in every file. */
const MAX_USERS = 25;

interface DocumentSymbol {
  name: string;
  range?: Range;
  location?: { range: Range };
  children?: DocumentSymbol[];
}

/**
 * The lines of `before` that changed, counted from 0, as `[first, end)`.
 * Empty where lines were only added.
 */
function changedLines(before: string[], after: string[]): [number, number] {
  const shared = Math.min(before.length, after.length);
  let first = 0;
  while (first < shared && before[first] === after[first]) first++;
  let kept = 0;
  while (kept < shared - first && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return [first, before.length - kept];
}

function namesAround(symbols: DocumentSymbol[], [first, end]: [number, number]): string[] {
  return symbols.flatMap(({ name, location, range = location?.range, children = [] }) => {
    const overlaps = range && range.start.line < end && range.end.line >= first;
    // A name may come with its parameters.
    const own = wordsIn(name.replace(/(?<=.)\(.*/, ''));
    return overlaps ? [...own, ...namesAround(children, [first, end])] : [];
  });
}

async function symbolsIn(session: Session, file: string, text: string) {
  session.show(new Map([[file, text]]));
  try {
    return (await session.ask<DocumentSymbol[] | null>('textDocument/documentSymbol', file)) ?? [];
  } catch {
    // Not every server lists symbols. One that died fails the next request too.
    return [];
  }
}

/**
 * With no knowledge of a language's imports, the users of an edit are guessed: the files that
 * mention a symbol which it touched or, if it touched none, the file's own name. Those that also
 * name the file come first.
 */
export async function likelyUsers(
  { file, before }: { file: string; before: string },
  sources: string[],
  disk: Disk,
  session: () => Promise<Session>,
): Promise<string[]> {
  const after = disk.saved(file) ?? '';
  const others = sources.filter((other) => other !== file);
  if (before === '' || before === after || others.length === 0) return [];

  const symbols = await symbolsIn(await session(), file, before);
  const names = new Set(namesAround(symbols, changedLines(before.split('\n'), after.split('\n'))));
  const stem = basename(file).replace(/\.[^.]*$/, '');
  const textOf = (other: string) => disk.saved(other) ?? '';
  const namesFile = (other: string) => textOf(other).includes(stem);
  const usesName = (other: string) =>
    [...names].some((name) => textOf(other).includes(name)) &&
    wordsIn(textOf(other)).some((word) => names.has(word));
  const nearness = (other: string) =>
    2 * Number(namesFile(other)) + Number(dirname(other) === dirname(file));

  return others
    .filter(names.size > 0 ? usesName : namesFile)
    .sort((a, b) => nearness(b) - nearness(a))
    .slice(0, MAX_USERS);
}
