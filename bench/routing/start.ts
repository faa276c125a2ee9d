import type { EXAMPLE_TUNING } from '../../src/skills/activation/ranking/tuning.ts';

/**
 * Where the fit of the numbers for examples starts, and what it is held near. It is not the shipped
 * table, so that the same sets give the same numbers however often the fit is run. The round values
 * were chosen, and the others come from a fit on sets that are not kept.
 */
export const START: typeof EXAMPLE_TUNING = {
  taught: 0.8,
  exampleWord: 0.599,
  exampleLength: 1.26,
  exampleRepeat: 0.81,
  examplePair: 0.441,
  guarded: 1.18,
  nearMiss: 0.424,
  nearMissPair: 1,
  againstPower: 1.7,
  alsoInNearMiss: 0.704,
  breadthPower: 0.25,
  sharedWordsPower: 0.2,
  foreignNamesPower: 0.25,
  taughtName: 0.9,
};
