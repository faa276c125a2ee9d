import fc from 'fast-check';

/** Asserts a property with a fixed seed, so that a failure can be repeated. */
export const holds = (...property) =>
  fc.assert(fc.property(...property), { seed: 20261220, numRuns: 300 });

/** Text glued together from pieces that mean something to a parser, and a little noise. */
export const soupOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...pieces) }, fc.string({ maxLength: 4 })),
      {
        maxLength: 40,
        size: 'max',
      },
    )
    .map((parts) => parts.join(''));
