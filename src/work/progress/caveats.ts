import type { Finding } from '../../proof/finding.ts';
import { inReadingOrder, listOf } from '../../proof/wording.ts';
import type { Run } from '../driver/run.ts';

/** What a count of proven tasks would hide. It is shown before that count. */
export interface Caveats {
  /** Gates and project commands that were not run. */
  skipped: string[];
  /** Tests that fail, and failed before the work too. */
  alreadyFailing: string[];
  /** Tests that were bent or dropped for a reason. `id` is missing for a repair. */
  excused: { id?: string; reason: string; tests: string[] }[];
}

interface Box {
  id: string;
  testChange?: string;
  excusedTests?: string[];
  alreadyFailing?: string[];
  findings?: Finding[];
}

export function caveatsOf(boxes: Box[], run: Run | undefined): Caveats {
  const ofGates = (run?.findings ?? []).filter(({ kind }) => kind === 'already-failing');
  const failing = [
    ...boxes.flatMap(({ alreadyFailing = [] }) => alreadyFailing),
    ...ofGates.flatMap(({ test }) => test ?? []),
  ];
  return {
    skipped: [...new Set([...(run?.skipped ?? []), ...(run?.waived ?? [])])],
    alreadyFailing: [...new Set(failing)],
    excused: [
      ...boxes.flatMap(({ id, testChange, excusedTests = [] }) =>
        testChange ? { id, reason: testChange, tests: excusedTests } : [],
      ),
      ...(run?.excuses ?? []),
    ],
  };
}

/** The findings of tasks and gates that no caveat has named. */
export function findingsToRead(boxes: Box[], run: Run | undefined): Finding[] {
  const all = [...boxes.flatMap(({ findings = [] }) => findings), ...(run?.findings ?? [])];
  return inReadingOrder(all.filter(({ kind }) => kind !== 'already-failing'));
}

export function caveatLines({ skipped, alreadyFailing, excused }: Caveats): string[] {
  const named = (tests: string[]) => (tests.length > 0 ? ` (${listOf(tests)})` : '');
  return [
    ...skipped.map((command) => `Skipped: ${command}`),
    ...(alreadyFailing.length > 0
      ? [`Failing, as before this work: ${listOf(alreadyFailing)}`]
      : []),
    ...excused.map(
      ({ id = 'a repair', reason, tests }) => `Test changed in ${id}${named(tests)}: ${reason}`,
    ),
  ];
}
