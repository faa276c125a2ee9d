/**
 * The rule of proof. A change is split into its tests and its code, and each test gets a row with
 * its result for the old and new version of both. Nothing here runs anything.
 */

/** `absent`: skipped, or not there. A cell is left out where it was not needed, or could not be had. */
export type Cell = 'passes' | 'fails' | 'absent';

export interface Row {
  test: string;
  file?: string;
  line?: number;
  /** Stands for a file that could not be loaded, or for the exit code of the whole check. */
  standsFor?: 'file' | 'check';

  oldTestOldCode?: Cell;
  oldTestNewCode?: Cell;
  newTestOldCode?: Cell;
  newTestNewCode: Cell;
  /** The new test on the new code with its functions emptied. */
  onStandIn?: 'passes' | 'fails';

  /** One of these results did not repeat. */
  isFlaky?: boolean;
  /** It fails without the change, but for the sake of someone else's part in it. */
  isForeign?: boolean;
  /** What happened to the test's text, where a parser could tell. */
  edit?: 'none' | 'set-up only' | 'loosened' | 'other';
}

export type RowKind =
  | 'flaky'
  | 'already-failing'
  | 'failing'
  | 'dropped'
  | 'removed'
  | 'bent'
  | 'adapted'
  | 'followed'
  | 'witness'
  | 'hollow'
  | 'unaffected';

/** The new code broke it, and it was changed to pass on both. Can it still tell good code from bad? */
function stillTells({ onStandIn, edit }: Row): boolean {
  if (!onStandIn) return edit !== 'loosened';
  return onStandIn === 'fails' || edit === 'set-up only';
}

function kindOfAbsent({ oldTestOldCode, oldTestNewCode }: Row): RowKind {
  if (oldTestNewCode === 'passes') return 'removed';
  const neverPassed = oldTestNewCode === 'absent' && oldTestOldCode === 'fails';
  return oldTestNewCode === 'fails' || neverPassed ? 'dropped' : 'unaffected';
}

function kindOfPassing(row: Row): RowKind {
  const { oldTestOldCode, oldTestNewCode, newTestOldCode, onStandIn, edit } = row;
  if (oldTestNewCode === 'fails' && oldTestOldCode === 'fails') return 'bent';
  if (oldTestNewCode === 'fails' && oldTestOldCode === 'passes') {
    if (newTestOldCode === 'passes') return stillTells(row) ? 'adapted' : 'bent';
    if (newTestOldCode === 'fails')
      return onStandIn === 'passes' && edit === 'loosened' ? 'bent' : 'followed';
  }
  if (newTestOldCode === 'fails') return onStandIn === 'passes' ? 'hollow' : 'witness';
  return 'unaffected';
}

export function kindOf(row: Row): RowKind {
  if (row.isFlaky) return 'flaky';
  if (row.newTestNewCode === 'fails')
    return row.oldTestOldCode === 'fails' ? 'already-failing' : 'failing';
  return row.newTestNewCode === 'absent' ? kindOfAbsent(row) : kindOfPassing(row);
}

/** Whether a test shows the change: it passes with it, and fails without it for a real reason. */
export const isWitness = (row: Row): boolean =>
  /^(witness|followed)$/.test(kindOf(row)) && row.onStandIn !== 'passes' && !row.isForeign;

export const isWeakened = (row: Row): boolean => /^(bent|dropped)$/.test(kindOf(row));

export type Standing = 'proven' | 'checked' | 'weakened' | 'failing';

export const isRefused = ({ standing }: { standing: Standing }): boolean =>
  standing === 'weakened' || standing === 'failing';

export interface Rules {
  /** The project's own suite may keep tests that failed before. A check chosen for the change may not. */
  allowsOldFailures?: boolean;
  /** Why tests had to change. Without `tests`, it covers all of them. */
  excuse?: { reason: string; tests?: string[] };
  /** The change claims to keep behaviour, so the old tests must pass as they were. */
  keepsBehaviour?: boolean;
}

export interface Grade {
  standing: Standing;
  cause:
    | 'fails'
    | 'weakened'
    | 'changes behaviour'
    | 'ran no test'
    | 'excused'
    | 'keeps behaviour'
    | 'witnessed'
    | 'hollow'
    | 'no witness';
  /** The rows that decided it. */
  rows: Row[];
}

export function grade(table: Row[], { allowsOldFailures, excuse, keepsBehaviour }: Rules): Grade {
  const ofKind = (...kinds: RowKind[]) => table.filter((row) => kinds.includes(kindOf(row)));
  const isUnexcused = ({ test }: Row) => !excuse || excuse.tests?.includes(test) === false;

  const failing = allowsOldFailures ? ofKind('failing') : ofKind('failing', 'already-failing');
  if (failing.length > 0) return { standing: 'failing', cause: 'fails', rows: failing };

  const weakened = table.filter(isWeakened);
  if (weakened.some(isUnexcused))
    return { standing: 'weakened', cause: 'weakened', rows: weakened.filter(isUnexcused) };

  const rewritten = keepsBehaviour ? ofKind('followed', 'adapted') : [];
  if (rewritten.some(isUnexcused))
    return { standing: 'failing', cause: 'changes behaviour', rows: rewritten.filter(isUnexcused) };

  const excused = [...weakened, ...rewritten];
  if (excused.length > 0) return { standing: 'checked', cause: 'excused', rows: excused };

  if (table.every(({ newTestNewCode }) => newTestNewCode === 'absent'))
    return { standing: 'failing', cause: 'ran no test', rows: [] };
  if (keepsBehaviour) return { standing: 'checked', cause: 'keeps behaviour', rows: [] };

  const witnesses = table.filter(isWitness);
  if (witnesses.length > 0) return { standing: 'proven', cause: 'witnessed', rows: witnesses };

  const hollow = ofKind('hollow');
  return { standing: 'checked', cause: hollow.length > 0 ? 'hollow' : 'no witness', rows: hollow };
}
