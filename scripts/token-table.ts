/** An English token without a space before it may be only a piece of a word. */
const WHOLE_WORD = /^ [a-z]+$|^ ?[\u0370-\ud7af]+$/;
const WORDS_PER_LINE = 12;

/** Each line of js-tiktoken's `bpe_ranks` is a marker, the first rank, and tokens in base64. */
function tokensIn(bpeRanks: string): { text: string; rank: number }[] {
  return bpeRanks.split('\n').flatMap((line) => {
    const [, firstRank, ...tokens] = line.split(' ');
    return tokens.map((token, offset) => ({
      text: Buffer.from(token, 'base64').toString(),
      rank: Number(firstRank) + offset,
    }));
  });
}

function inLines(words: string[]): string[] {
  const lines: string[] = [];
  for (let start = 0; start < words.length; start += WORDS_PER_LINE)
    lines.push(words.slice(start, start + WORDS_PER_LINE).join(' '));
  return lines;
}

/** A tokenizer's whole words, in blocks that are headed by their rank to two digits. */
export function tokenTable(bpeRanks: string): string {
  const blocks = new Map<number, string[]>();
  for (const { text, rank } of tokensIn(bpeRanks)) {
    if (!WHOLE_WORD.test(text)) continue;
    const rounded = Number(rank.toPrecision(2));
    blocks.set(rounded, [...(blocks.get(rounded) ?? []), text.trim()]);
  }
  const texts = [...blocks].map(([rank, words]) => [rank, ...inLines(words)].join('\n'));
  return `${texts.join('\n\n')}\n`;
}
