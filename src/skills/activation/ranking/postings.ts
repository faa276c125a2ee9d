/** What one term says for one document. */
export interface Posting {
  document: number;
  weight: number;
  /** How much of the document's name the term is. */
  nameShare: number;
  /** Of the forms in which the name and description have it; none where any form will do. */
  endings: string[];
}

/**
 * Sorted `|term=document,weight,nameShare,ending,…;…` entries in one string, which is searched in
 * place. An object with a key for every term would take longer to parse than a prompt may take in
 * all.
 */
export type PostingTable = string;

const PRECISION = 100;

/** One character beyond ASCII would double the table's size in memory, and the time to read it. */
const keyOf = (term: string): string =>
  term.replace(/[^ -~]/g, (letter) => `%${letter.charCodeAt(0).toString(36)}`);

const encode = ({ document, weight, nameShare, endings }: Posting): string =>
  [
    document,
    Math.round(weight * PRECISION),
    Math.round(nameShare * PRECISION) || '',
    ...endings,
  ].join();

function decode(text: string): Posting {
  const [document, weight, nameShare, ...endings] = text.split(',');
  return {
    document: Number(document),
    weight: Number(weight) / PRECISION,
    nameShare: Number(nameShare) / PRECISION,
    endings,
  };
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
