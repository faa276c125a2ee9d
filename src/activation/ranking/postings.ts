/** What one term says for one document. */
export interface Posting {
  document: number;
  /** How sure a match makes us that the prompt needs a skill. */
  evidence: number;
  /** How much a match favours this document over the others. */
  relevance: number;
}

/**
 * Sorted `|term=document,evidence,relevance;…` entries in one string, which is searched in place.
 * An object with a key for every term would take longer to parse than a prompt may take in all.
 */
export type PostingTable = string;

const PRECISION = 100;

/** One character beyond ASCII would double the table's size in memory, and the time to read it. */
export const keyOf = (term: string): string =>
  term.replace(/[^ -~]/g, (letter) => `%${letter.charCodeAt(0).toString(36)}`);

const encode = ({ document, evidence, relevance }: Posting): string =>
  [document, Math.round(evidence * PRECISION), Math.round(relevance * PRECISION)].join();

function decode(text: string): Posting {
  const [document = 0, evidence = 0, relevance = 0] = text.split(',').map(Number);
  return { document, evidence: evidence / PRECISION, relevance: relevance / PRECISION };
}

export const tableOf = (postings: Map<string, Posting[]>): PostingTable =>
  `${[...postings]
    .map(([term, list]) => [keyOf(term), list] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, list]) => `|${key}=${list.map(encode).join(';')}`)
    .join('')}|`;

export function postingsOf(table: PostingTable, term: string): Posting[] {
  const key = keyOf(term);
  let low = 0;
  let high = table.length - 1;
  while (low < high) {
    const start = table.lastIndexOf('|', (low + high) >> 1);
    const equals = table.indexOf('=', start);
    const end = table.indexOf('|', equals);
    const found = table.slice(start + 1, equals);
    if (found === key) {
      return table
        .slice(equals + 1, end)
        .split(';')
        .map(decode);
    }
    if (found < key) low = end;
    else high = start;
  }
  return [];
}
