import { filesOf } from '../column.ts';
import type { Rewrite } from '../syntax/shapes.ts';
import type { Inquiry, OpenRow, State } from './inquiry.ts';

export const standInState = (rewrite: Rewrite | undefined): State => ({
  title: 'New tests, with the changed functions emptied',
  rewrite,
});

function whyNotTried({ code }: Inquiry): string {
  return code.unparsed.length > 0
    ? `there is no parser for ${code.unparsed[0]}`
    : 'the change has no function to empty';
}

/** Runs tests on the code with its functions emptied. A test that fails on any such code tells. */
export async function tryStandIns(
  inquiry: Inquiry,
  rows: OpenRow[],
  scope: 'changed' | 'all',
): Promise<void> {
  if (rows.length === 0) return;
  const standIns = inquiry.code.standIns(scope);
  for (const [turn, rewrite] of standIns.entries()) {
    const open = rows.filter(({ onStandIn }) => onStandIn !== 'fails');
    if (open.length === 0) return;
    const state =
      turn > 0 ? { rewrite, title: 'The same, with another value' } : standInState(rewrite);
    const column = await inquiry.run(state, filesOf(open.map(({ id }) => id)));
    for (const row of open) {
      const cell = column.cellOf(row.id);
      // Code that does not compile or load fails every test, which shows nothing.
      if (cell !== 'absent' && !column.isUnloaded(row.id)) row.onStandIn = cell;
      row.ranOutOfTime ||= column.failureKindOf(row.id) === 'timeout';
    }
  }
  if (rows.some(({ onStandIn }) => onStandIn)) return;
  const why =
    standIns.length > 0 ? 'the emptied code did not compile or load' : whyNotTried(inquiry);
  inquiry.limits.push(`Whether the tests notice emptied functions was not tried: ${why}.`);
}
