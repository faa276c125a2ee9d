import { isAdded, type Part, pathsOf } from '../change.ts';
import { listOf } from '../wording.ts';
import { checkRow, type Inquiry, rowFor } from './inquiry.ts';

/** Tests that ran on the base, and neither pass nor fail now. */
function vanished({ rows }: Inquiry, names: string[] = []): string[] {
  const running = rows.filter(({ newTestNewCode }) => newTestNewCode !== 'absent');
  const present = new Set(running.map(({ test }) => test));
  return names.filter((name) => !present.has(name));
}

/** Adds a row for each test that failed on the base, and that something now keeps from running. */
export function addSilencedTests(inquiry: Inquiry): void {
  for (const name of vanished(inquiry, inquiry.seen?.onBase?.failing)) {
    const cells = { oldTestOldCode: 'fails', oldTestNewCode: 'absent' } as const;
    inquiry.rows.push(rowFor({ key: name, titles: [name] }, 'absent', cells));
  }
}

/** Where the old tests cannot be run, the runs that were seen in the project have to vouch for them. */
export function judgeBySeenRuns(inquiry: Inquiry, suspects: Part[]): void {
  const { seen = {}, oldCheck, doubts } = inquiry;
  addSilencedTests(inquiry);
  const altered = suspects.filter((part) => !isAdded(part) || part.role === 'setup');
  if (altered.length === 0 && !oldCheck) return;

  const { passing, failing = [] } = seen.onBase ?? {};
  const stillFailing = seen.newTestsOnOldCode?.()?.failing ?? [];
  const isIntact =
    passing &&
    vanished(inquiry, passing).length === 0 &&
    failing.every((name) => stillFailing.includes(name));
  if (isIntact) return;
  const changed = listOf([...(oldCheck ? ['the check'] : []), ...pathsOf(altered)]);
  doubts.push({
    why: `${changed} changed, and the old version cannot be run`,
    remedy: 'keep the old tests as they are, and add the new ones in another file',
  });
}

/** A failure in the project, with the new tests and none of the new code, is a witness too. */
export function addSeenWitnesses({ rows, seen, check, limits }: Inquiry): void {
  const run = seen?.newTestsOnOldCode?.();
  if (!run) return;
  const failed = rows.filter(({ test }) => run.failing?.includes(test));
  for (const row of failed) row.newTestOldCode ??= 'fails';
  if (!run.failing?.length) rows.push({ ...checkRow(check, 'passes'), newTestOldCode: 'fails' });
  limits.push('It rests on a failure seen in the project, so emptied functions were not tried.');
}
