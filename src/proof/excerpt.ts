import { clip } from '../io/text.ts';
import type { RunReport } from './runners/results.ts';

const LIMIT = 4000;
const FAILURE_SHARE = 2500;
const SUMMARY_SHARE = 600;
const SHOWN_FAILURES = 10;
export const FAILURE_LINE =
  /^[ \t]*(?:not ok\b|(?:--- )?FAIL(?:ED)?\b|[✖✗×●] |\w{0,40}Error\b|error\b)/m;
const COUNT_LINE = /\b\d+ (?:pass|fail)|^[#ℹ] (?:pass|fail) +\d|^FAILED \(/;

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

/** Each failure with its message, then the runners' totals. Undefined if no failure has a message. */
export function failuresOf({ tests, loadFailures }: RunReport, output: string): string | undefined {
  const failures = [
    ...loadFailures.map(({ path, message }) => ({
      name: `${path || 'Tests'} did not run`,
      message,
    })),
    ...tests
      .filter(({ outcome }) => outcome === 'failed')
      .map(({ file, line, titles, failure }) => ({
        name: [...(file ? [line ? `${file}:${line}` : file] : []), ...titles].join(' > '),
        message: failure?.message ?? '',
      })),
  ];
  if (!failures.some(({ message }) => message)) return undefined;

  const shown = failures.slice(0, SHOWN_FAILURES);
  const share = Math.floor((LIMIT - SUMMARY_SHARE) / shown.length);
  const totals = output.split('\n').filter((line) => COUNT_LINE.test(line));
  return [
    ...shown.map(({ name, message }) => clip(`FAIL ${name}\n${message}`.trim(), share)),
    failures.length > shown.length ? `${failures.length - shown.length} more failed.` : '',
    clip(totals.slice(-6).join('\n'), SUMMARY_SHARE - 50),
  ]
    .filter(Boolean)
    .join('\n\n');
}
