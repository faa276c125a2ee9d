const TESTS = '(tests?|specs?|(test )?suites?|test cases?|pytest|vitest|jest)';
const FILLER =
  '(?:(?:are|is|all|now|still|both|also|have|has|were|was|again|fully|continues? to|run and|ran and) )*';
const PASSING = String.raw`(pass(es|ed|ing)?\b(?! (an?|the|in (an?|the)|it|them|its|their|this|that|code|null|undefined|through)\b)|green\b|succeed(s|ed)?\b|r[au]ns? (clean|successfully)|✅|✓)`;

const CLAIM = new RegExp(
  [
    String.raw`\b${TESTS}( \([^)]*\)| (in|for|under) \S+)?:? (\d+(/\d+)? )?${FILLER}${PASSING}`,
    String.raw`\b(all( \d+)?|everything|\d+/\d+) ${FILLER}(pass(es|ed|ing)?|green)( now)?\s*([.!,)]|$)`,
    String.raw`\bpass(es|ed|ing) (all|every|the (full|whole|entire))( \w+){0,2} ${TESTS}\b`,
    String.raw`\b\d+ passed, 0 failed\b|\bno (failing tests|test failures)\b`,
  ].join('|'),
  'i',
);

/** Words before a claim that make it a wish, a condition, a denial or someone else's. */
const NOT_ASSERTED =
  /\b(not|never|no longer|cannot|unable|none|no|if|whether|once|until|unless|when|should|would|will|may|might|could|must|ensure|make sure|expect|hope|assum\w+|to (make|get|confirm|verify|check|see)|please|you (said|say|can|mention\w*)|claim\w*|said|previously|earlier|before|only|some|most)\b|n't\b/i;
const QUALIFIED =
  /\b(except|apart from|other than|but \w+ (\w+ )?fail|(in|on) CI|before (my|the|this)|vacuously|even (if|when|with))|\?/i;

const withoutQuotations = (message: string): string =>
  message
    .replace(/```[\s\S]*?```|^>.*|"[^"\n]*"|“[^”\n]*”/gm, '')
    .replace(/`([^`\n]*)`/g, (_, code) =>
      /^\S+ .*test|^(pytest|vitest|jest)\b/.test(code) ? 'tests' : 'code',
    )
    .replace(/[*_]/g, '')
    .replaceAll('’', "'");

/** Whether the closing words state that tests pass. "I have not run the tests" does not. */
export function claimsTestsPass(message: string): boolean {
  if (!/pass|green|succe|clean|fail|✅|✓/i.test(message)) return false;
  return withoutQuotations(message.slice(-8000))
    .split(/(?<=[.!?])\s+|\n/)
    .some((sentence) => {
      const claim = CLAIM.exec(sentence);
      if (!claim || QUALIFIED.test(sentence)) return false;
      const lead = sentence.slice(0, claim.index);
      const isConditional = /^\W*(if|once|when|after you|run)\b/i.test(lead);
      return (
        !isConditional && !NOT_ASSERTED.test(lead.split(/[,;:—]| - |\b(?:and|but)\b/).at(-1) ?? '')
      );
    });
}

/** Whether they also own up to a failure, so that a failed run is no news. */
export const admitsFailure = (message: string): boolean =>
  /\b([1-9]\d*|one|two|three|some|other|remaining|unrelated|pre-?existing)( [\w-]+){0,3} fail(s|ed|ing|ures?)?\b(?! (tests? )?(now|before|is fixed|are fixed))|\bstill fail|\b(already|was) failing (before|on)/i.test(
    message.replace(/\bfixed\b[^.\n]*/gi, ''),
  );
