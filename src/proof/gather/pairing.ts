import { nameOf, type TestId } from '../column.ts';
import { addParentRow, type Inquiry, type OpenRow } from './inquiry.ts';

const titleOf = ({ titles }: TestId): string => titles.at(-1) ?? '';
const suiteOf = ({ file, titles }: TestId): string => JSON.stringify([file, titles.slice(0, -1)]);

/**
 * The row that an old test became, for each that has one. A renamed or moved test is paired by its
 * text. Earlier tests choose first.
 */
export function successorsOf(inquiry: Inquiry, oldTests: TestId[]): Map<TestId, OpenRow> {
  const { rows, sources, change } = inquiry;
  const byKey = new Map(rows.map((row) => [row.id.key, row]));
  const oldKeys = new Set(oldTests.map(({ key }) => key));
  const changed = new Set(change.parts.map(({ path }) => path));
  const unclaimed = new Set(
    rows.filter(({ id, standsFor }) => {
      const isInChangedFile = !id.file || changed.has(id.file);
      return !standsFor && isInChangedFile && !oldKeys.has(id.key);
    }),
  );

  function renamed(old: TestId): OpenRow | undefined {
    const among = (fits: (id: TestId) => boolean) => [...unclaimed].filter(({ id }) => fits(id));
    const written = sources.oldOf(old);
    const successor = written && sources.successorOf(written);
    const kin = written
      ? among((id) => successor !== undefined && sources.newOf(id) === successor)
      : among((id) => !sources.newOf(id) && suiteOf(id) === suiteOf(old) && isGenerated(id));
    const [namesake] = [
      ...kin.filter(({ id }) => titleOf(id) === titleOf(old)),
      ...among((id) => nameOf(id) === nameOf(old)),
    ];
    if (namesake || isCommentedOut(old)) return namesake;
    const [guess, ...otherGuesses] = kin;
    return guess && Object.assign(guess, { otherGuesses });
  }

  /** Its title is made at run time, so it may change with its expected value. */
  const isGenerated = (id: TestId): boolean =>
    id.file !== undefined && !change.textsOf(id.file).after.includes(titleOf(id));

  function isCommentedOut(old: TestId): boolean {
    const commented = (text: string) =>
      text
        .split('\n')
        .filter((line) => /^\s*(\/\/|#|\/?\*)/.test(line) && line.includes(titleOf(old)));
    const { before = '', after = '' } = old.file ? change.textsOf(old.file) : {};
    return commented(after).length > commented(before).length;
  }

  const successors = new Map<TestId, OpenRow>();
  for (const old of oldTests) {
    const row = byKey.get(old.key) ?? addParentRow(inquiry, old) ?? renamed(old);
    if (!row) continue;
    unclaimed.delete(row);
    successors.set(old, row);
  }
  return successors;
}
