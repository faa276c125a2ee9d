const anyOf = (...patterns: RegExp[]): string =>
  `(?:${patterns.map(({ source }) => source).join('|')})`;

const EXCLUSION_OPENING = anyOf(
  /\b(?:do not|don['’]t|never) (?:use|trigger|activate|invoke)\b/,
  /\bnot (?:for|intended)\b/,
  /\bskip (?:for|when|if)\b/,
  // "For X, see other-skill".
  /(?<=^|\.\s+)for [^.]{1,200}, see /,
  /不适用|不要用于/,
);
const SENTENCE_END = anyOf(/\.\s/, /。/, /$/);
const EXCLUSION = new RegExp(`${EXCLUSION_OPENING}.*?${SENTENCE_END}`, 'gis');

/** What descriptions say of themselves, whatever their subject. */
const SELF_REFERENCE = anyOf(
  /(?:this|the) skill/,
  /(?:trigger|activate)s?(?= (?:when|whenever|on|if|for|phrases?|include|this|even)\b|:)/,
  /(?:the )?users? (?:wants?|asks?|needs?|mentions?|says?|requests?)/,
);
const BOILERPLATE = new RegExp(`\\b${SELF_REFERENCE}\\b`, 'gi');

/** What a description says that the skill is for. */
export const subjectOf = (description: string): string =>
  description.replace(EXCLUSION, '. ').replace(BOILERPLATE, ',');

/** The sentences in which it says what the skill is not for. */
export const exclusionsOf = (description: string): string[] => description.match(EXCLUSION) ?? [];
