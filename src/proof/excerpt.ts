const LIMIT = 4000;
const FAILURE_SHARE = 2500;
const FAILURE_LINE = /^[ \t]*(?:not ok\b|(?:--- )?FAIL(?:ED)?\b|[✖✗×●] |\w*Error\b|error\b)/m;

/**
 * What is shown of a long output: its end, where most runners sum up. Some never repeat a failure
 * there, so then the first one is kept as well.
 */
export function excerptOf(output: string, hasFailed: boolean): string {
  if (output.length <= LIMIT) return output;
  const end = output.slice(-LIMIT);
  const failure = hasFailed && !FAILURE_LINE.test(end) ? output.search(FAILURE_LINE) : -1;
  if (failure < 0) return `…${end}`;
  const first = output.slice(failure, failure + FAILURE_SHARE);
  return `…\n${first}\n…${output.slice(FAILURE_SHARE - LIMIT)}`;
}
