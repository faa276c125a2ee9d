// The last resort, for a runner that our reporters cannot reach, as in a container.
import type { RunRecord } from '../records.ts';
import { readTap } from './tap.ts';

const OUTCOMES = { pass: 'passed', ok: 'passed', fail: 'failed', error: 'failed' } as const;

/** A line for each test. Runners that name only their failures give an incomplete report. */
const FORMATS = [
  // pytest's summary, and its -v
  /^(?<word>PASS|FAIL|ERROR)(?:ED)? (?<file>\S+\.py)::(?<name>.+?)(?: - (?<message>.*))?$/,
  /^(?<file>\S+\.py)::(?<name>.+) (?<word>PASS|FAIL|SKIP|XFAIL)(?:P?ED)?\b/,
  // go
  /^ *--- (?<word>PASS|FAIL|SKIP): (?<name>\S+) \(/,
  // cargo
  /^test (?<name>.+?) \.\.\. (?<word>ok|FAIL|ignored)/,
  // bun
  /^\((?<word>pass|fail|skip|todo)\) (?<name>.+?)(?: \[[\d.]+m?s\])?$/,
];

/** The lines that `readConsole` needs. The rest of an output need not be kept. */
export const RESULT_LINES =
  /^(?: *(?:(?:not )?ok\b|1\.\.\d|# |--- )|TAP version|Bail out!|PASSED|FAILED|ERROR|test |\(\w{4}\) |[\w./-]{1,200}::).{0,1000}/gm;

function recordOf(line: string): RunRecord | [] {
  const groups = FORMATS.map((format) => format.exec(line)?.groups).find(Boolean);
  if (!groups) return [];
  const { word = '', file, name = '', message } = groups;
  return {
    key: `${file} ${name}`,
    file,
    titles: name.split(line.includes('--- ') ? '/' : /::| > /),
    outcome: OUTCOMES[word.toLowerCase() as keyof typeof OUTCOMES] ?? 'skipped',
    message,
    mayBeParent: true,
  };
}

export function readConsole(lines: string[]): RunRecord[][] {
  if (lines.some((line) => /^1\.\.\d+(?:$| #)/.test(line))) return [readTap(lines)];
  const records = lines.flatMap(recordOf);
  return records.length > 0 ? [records] : [];
}
