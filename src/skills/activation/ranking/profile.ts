import { memo } from '../../../io/memo.ts';
import { endingOf, pairsOf, phrasesOf, type Word } from './words.ts';

export interface RankDocument {
  /** May be `plugin:skill`. */
  name: string;
  description: string;
  body?: string;
}

/** How a document uses a term in its name and description. */
interface Use {
  count: number;
  /** How many words come before its first use. */
  place: number;
  inName: boolean;
  endings: Set<string>;
}

export interface Profile {
  uses: Map<string, Use>;
  /** Words side by side or one apart, so that "write or debug a hook" meets "write a hook". */
  pairs: Set<string>;
  /** Words in the description. */
  length: number;
  /** How often the body has each term that the name and description lack. */
  bodyCounts: Map<string, number>;
}

const MAX_DESCRIPTION_LENGTH = 4000;
const MAX_BODY_LENGTH = 12_000;
/** To the end of the sentence: "Do not use for X", "For X, see other-skill". */
const EXCLUSION =
  /(?:\b(?:(?:do not|don['’]t|never) (?:use|trigger|activate|invoke)|not (?:for|intended)|skip (?:for|when|if))\b|(?<=^|\.\s+)for [^.]{1,200}, see |不适用|不要用于).*?(?:\.\s|。|$)/gis;
/** What descriptions say of themselves, whatever their subject. */
const BOILERPLATE =
  /\b(?:(?:this|the) skill|(?:trigger|activate)s?(?= (?:when|whenever|on|if|for|phrases?|include|this|even)\b|:)|(?:the )?users? (?:wants?|asks?|needs?|mentions?|says?|requests?))\b/gi;

export function profileOf({ name, description, body = '' }: RankDocument): Profile {
  const ownName = name.slice(name.lastIndexOf(':') + 1);
  const named = phrasesOf(ownName);
  const described = phrasesOf(
    description.slice(0, MAX_DESCRIPTION_LENGTH).replace(EXCLUSION, '. ').replace(BOILERPLATE, ','),
  );
  const namespace = phrasesOf(name.slice(0, name.length - ownName.length));

  const uses = new Map<string, Use>();
  function useOf(word: Word, place: number): Use {
    const use = memo(uses, word.term, () => ({
      count: 0,
      place,
      inName: false,
      endings: new Set<string>(),
    }));
    use.endings.add(endingOf(word));
    return use;
  }
  for (const [place, word] of [...namespace, ...described].flat().entries())
    useOf(word, place).count++;
  for (const word of named.flat()) {
    const use = useOf(word, 0);
    use.count ||= 1;
    use.inName ||= word.kind !== 'variant';
  }

  const bodyCounts = new Map<string, number>();
  for (const { term, kind } of phrasesOf(body.slice(0, MAX_BODY_LENGTH)).flat()) {
    if (kind === 'plain' && !uses.has(term)) bodyCounts.set(term, (bodyCounts.get(term) ?? 0) + 1);
  }

  // "Use the X skill" asks for it, however ordinary a word X is.
  const phrases = [...phrasesOf(`${ownName} skill`), ...described];
  const pairs = new Set(
    phrases.flatMap((phrase) => [...pairsOf(phrase, 1), ...pairsOf(phrase, 2)]),
  );
  return { uses, pairs, length: described.flat().length, bodyCounts };
}
