import type { Memory } from '../../io/memory.ts';
import type { Edit } from './mailbox.ts';
import { type LocatedError, pair, SAME_ERROR, SAME_LINE } from './pairing.ts';

const TOPIC = 'type-ledger';
/** Exists once this turn has had a check, and holds the state of git at the latest. */
export const TURN_TOPIC = 'type-turn';
const MAX_VANISHED = 500;

export interface TrackedError extends LocatedError {
  /** The number of the check that found it to be new. An error that was already there has none. */
  introducedIn?: number;
}

interface FileRecord {
  errors: TrackedError[];
  /** The ledger's `era` when the file was last checked. */
  era: number;
  edited: boolean;
}

/** What one conversation has seen of a project's errors, and which of them it introduced. */
export interface Ledger {
  checks: number;
  files: Record<string, FileRecord>;
  /** Old errors that an edit removed. One that comes back is still old. */
  vanished: LocatedError[];
  /** Goes up whenever someone else may have changed the project. */
  era: number;
  latestEdits: string[];
  /** Only `latestEdits` are up to date so far. */
  partial: boolean;
  /** Why the latest check has no result. */
  failure?: string;
  /** The files that the latest check had to leave out, each with the cause. */
  refused?: Record<string, string>;
  /** Edits whose check failed, for the next one to make up for. */
  unjudged?: Omit<Edit, 'after'>[];
}

export const readLedger = (memory: Memory): Ledger =>
  memory.last<Ledger>(TOPIC) ?? {
    checks: 0,
    files: {},
    vanished: [],
    era: 0,
    latestEdits: [],
    partial: false,
  };

export const saveLedger = (memory: Memory, ledger: Ledger): void => memory.set(TOPIC, ledger);

const isIntroduced = (error: TrackedError): boolean => error.introducedIn !== undefined;

/** Nobody knows whether those of a refused file are still there. */
export const introducedErrors = ({ files, refused }: Ledger): TrackedError[] =>
  Object.entries(files).flatMap(([file, { errors }]) =>
    refused?.[file] ? [] : errors.filter(isIntroduced),
  );

/** The files whose errors must be kept up to date, whatever an edit touches. */
export const watchedFiles = (ledger: Ledger): string[] =>
  Object.entries(ledger.files).flatMap(([file, { edited, errors }]) =>
    edited || errors.some(isIntroduced) ? [file] : [],
  );

/**
 * True when only this conversation can have changed the project since the file was last recorded.
 */
export const isUntouchedByOthers = (ledger: Ledger, file: string): boolean =>
  ledger.files[file]?.era === ledger.era;

/** `isOwnDoing` marks the added errors as new. Returns the old errors that are no longer there. */
function replaceErrors(
  ledger: Ledger,
  file: string,
  now: LocatedError[],
  isOwnDoing: boolean,
): LocatedError[] {
  const { errors: earlier = [], edited = false } = ledger.files[file] ?? {};
  const continued = pair(earlier, now, SAME_ERROR);
  const unexplained = now.filter((error) => !continued.has(error));
  const returned = pair(ledger.vanished, unexplained, SAME_LINE);
  const errors = now.map((error): TrackedError => {
    if (continued.has(error)) return { ...error, introducedIn: continued.get(error)?.introducedIn };
    const isNew = isOwnDoing && !returned.has(error);
    return isNew ? { ...error, introducedIn: ledger.checks } : error;
  });
  ledger.files[file] = { errors, edited, era: ledger.era };
  const present = new Set([...continued.values(), ...returned.values()]);
  ledger.vanished = ledger.vanished.filter((error) => !present.has(error));
  return earlier.filter((error) => !present.has(error) && !isIntroduced(error));
}

/**
 * Records errors that no edit tool caused.
 * Added ones are new only in an edited file that nobody else could reach.
 */
export function recordErrors(ledger: Ledger, file: string, errors: LocatedError[]): void {
  const wasEdited = ledger.files[file]?.edited === true;
  replaceErrors(ledger, file, errors, wasEdited && isUntouchedByOthers(ledger, file));
}

/** Records the errors after an edit; `recordErrors` has recorded those before it. */
export function recordAfterEdit(ledger: Ledger, file: string, errors: LocatedError[]): void {
  const removed = replaceErrors(ledger, file, errors, true);
  // Code is often pasted before it is cut, and then what looked like a second copy has only moved.
  const copies = removed.length > 0 ? introducedErrors(ledger) : [];
  const moved = pair(removed, copies, SAME_LINE);
  for (const copy of copies) if (moved.has(copy)) copy.introducedIn = undefined;
  const survivors = new Set(moved.values());
  const gone = removed.filter((error) => !survivors.has(error));
  ledger.vanished = [...ledger.vanished, ...gone].slice(-MAX_VANISHED);
}

export function markEdited(ledger: Ledger, file: string): void {
  ledger.files[file] = { errors: [], era: -1, ...ledger.files[file], edited: true };
}

/** Each file once, with its text before the first of the edits. */
export const toCheckLater = (edits: Omit<Edit, 'after'>[]): Omit<Edit, 'after'>[] =>
  edits
    .filter((edit) => edit === edits.find(({ file }) => file === edit.file))
    .map(({ file, before }) => ({ file, before }));
