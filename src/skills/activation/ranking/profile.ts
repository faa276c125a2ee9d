import { memo } from '../../../io/memo.ts';
import { exclusionsOf, subjectOf } from './exclusions.ts';
import { endingOf, type Phrase, pairsOf, phrasesOf, type Word } from './words.ts';

export interface RankDocument {
  /** May be `plugin:skill`. */
  name: string;
  description: string;
  body?: string;
  /** What people say when they want it. */
  examples?: string[];
  /** Near misses: what they say when they want something else in its field. */
  not?: string[];
}

/** How a document uses a term in its name, description and examples. */
export interface Use {
  /** How often the name and description have it. */
  described: number;
  inExamples: number;
  /** How many words of the description come before its first use. */
  place: number;
  inName: boolean;
  endings: Set<string>;
}

export interface Profile {
  uses: Map<string, Use>;
  /** Words side by side or one apart, so that "write or debug a hook" meets "write a hook". */
  pairs: Set<string>;
  examplePairs: Set<string>;
  exampleCount: number;
  /** In words. */
  length: { description: number; examples: number };
  /** How often the body has each term that is not among `uses`. */
  bodyCounts: Map<string, number>;
  /** The terms and pairs include those of the description's "Do not use for …". */
  nearMisses: { requests: number; terms: Set<string>; pairs: Set<string> };
}

// Limits that keep the index small, in characters and in requests.
const MAX_DESCRIPTION_LENGTH = 4000;
const MAX_BODY_LENGTH = 12_000;
export const MAX_EXAMPLE_LENGTH = 500;
export const MAX_EXAMPLES = 60;

const phrasesOfAll = (requests: string[]): Phrase[] =>
  requests.slice(0, MAX_EXAMPLES).flatMap((text) => phrasesOf(text.slice(0, MAX_EXAMPLE_LENGTH)));

const nearPairs = (phrases: Phrase[]): Set<string> =>
  new Set(phrases.flatMap((phrase) => [...pairsOf(phrase, 1), ...pairsOf(phrase, 2)]));

function usesOf(named: Word[], described: Word[], exemplified: Word[]): Map<string, Use> {
  const uses = new Map<string, Use>();
  function useOf(word: Word, place = 0): Use {
    const unused = (): Use => ({
      described: 0,
      inExamples: 0,
      place,
      inName: false,
      endings: new Set(),
    });
    const use = memo(uses, word.term, unused);
    use.endings.add(endingOf(word));
    return use;
  }

  for (const [place, word] of described.entries()) useOf(word, place).described++;
  for (const word of named) {
    const use = useOf(word);
    use.described ||= 1;
    use.inName ||= word.kind !== 'variant';
  }
  for (const word of exemplified) useOf(word).inExamples++;
  return uses;
}

function countsIn(body: string, known: Map<string, Use>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { term, kind } of phrasesOf(body.slice(0, MAX_BODY_LENGTH)).flat()) {
    if (kind === 'plain' && !known.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  return counts;
}

export function profileOf(document: RankDocument): Profile {
  const { name, body = '', examples = [], not = [] } = document;
  const description = document.description.slice(0, MAX_DESCRIPTION_LENGTH);
  const nameStart = name.lastIndexOf(':') + 1;
  const [plugin, ownName] = [name.slice(0, nameStart), name.slice(nameStart)];
  const described = phrasesOf(subjectOf(description));
  const exemplified = phrasesOfAll(examples);

  const uses = usesOf(
    phrasesOf(ownName).flat(),
    [...phrasesOf(plugin), ...described].flat(),
    exemplified.flat(),
  );
  // "Use the X skill" asks for it, however ordinary a word X is.
  const calledByName = phrasesOf(`${ownName} skill`);
  // Without examples, too few words speak for a skill to afford any against it.
  const ruledOut = exemplified.length ? exclusionsOf(description) : [];
  const missed = phrasesOfAll([...ruledOut, ...not]);

  return {
    uses,
    pairs: nearPairs([...calledByName, ...described]),
    examplePairs: nearPairs(exemplified),
    exampleCount: examples.length,
    length: { description: described.flat().length, examples: exemplified.flat().length },
    bodyCounts: countsIn(body, uses),
    nearMisses: {
      requests: not.length,
      terms: new Set(missed.flat().map(({ term }) => term)),
      pairs: nearPairs(missed),
    },
  };
}
