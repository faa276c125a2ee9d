// Every number that was fitted to labelled prompts. docs/ranking.md says on which sets.
// A `Power` is an exponent, and any other number is a factor.

/** For skills with examples or near misses (`not`): what `npm run fit:routing` gives. */
export const EXAMPLE_TUNING = {
  /** Every word of a skill that has examples. */
  taught: 0.76,
  /** A word that only the examples have, beside the first word of the description. */
  exampleWord: 0.599,
  /** What a word of an example adds to the skill's length, and to that word's count. */
  exampleLength: 1.32,
  exampleRepeat: 0.81,
  examplePair: 0.331,
  /** Every word of a skill that has near misses, which hold back what would fire by mistake. */
  guarded: 1.24,
  /** A word that only the near misses have counts this much against the skill. */
  nearMiss: 0.445,
  /** Two neighbouring words that only the near misses have, as a share of their rarity. */
  nearMissPair: 1,
  /** The evidence falls by this power of what the words against weigh, however much there is. */
  againstPower: 1.7,
  /** What is left of a word that the near misses have too. */
  alsoInNearMiss: 0.704,
  /** Several words in common are better than one, and a name that the skill lacks is bad. */
  breadthPower: 0.237,
  sharedWordsPower: 0.21,
  foreignNamesPower: 0.238,
  /** The examples repeat the name's words, which have then been counted already. */
  taughtName: 0.72,
};

/** For every skill: from a logistic model of which skill a prompt wants, fitted on four sets. */
const DESCRIPTION_TUNING = {
  // Rarity: what a word is worth before any skill uses it.
  /** Worth falls with the number of developers' documents that have the word. */
  documentsPower: 0.25,
  /** Taken off every word, so that a few of the commonest never add up to a suggestion. */
  chance: 0.12,
  /** The commonest words of prose and code, and how worth grows with a word's rank. */
  commonestWord: 0.55,
  rankPower: 0.075,
  /** Both tables count a stem with many forms as commoner than any one of its words. */
  formsPower: 0.27,
  /** What is left of a word that every installed skill has. */
  sharedByAll: 0.5,

  // The name, description and body.
  /** A long description meets more words by chance. */
  lengthPower: 0.35,
  repeatPower: 0.16,
  /** A word counts for less the later it comes. */
  placePower: 0.13,
  /** Two neighbouring words, as a share of their rarity. */
  pair: 0.17,
  body: 0.85,
  /** For a prompt that has part of the skill's name, and for one that has all of it. */
  partOfName: 0.18,
  wholeName: 0.14,

  // The prompt.
  /** A piece of an identifier or path, and a word of a log, stack trace or block of code. */
  inCode: 0.45,
  pasted: 0.4,
  /** "Rating" is not "rate", although they share a stem. */
  otherForm: 0.58,
  /** `GitHub` is one word in common, not three. */
  pieceOfMatch: 0.36,
  /** The odds that a skill is wanted grow with this power of its evidence. */
  oddsPower: 5.6,

  // Doubt: how much evidence a prompt needs. See doubt.ts.
  evidenceNeeded: 0.72,
  promptLengthPower: 0.09,
  longPromptPower: 0.6,
  unknownNamesPower: 0.1,
  mentionsCode: 1.1,
  opensAsEdit: 1.25,
  firstPerson: 0.9,
};

export const TUNING = { ...DESCRIPTION_TUNING, ...EXAMPLE_TUNING };

export type Tuning = typeof TUNING;
