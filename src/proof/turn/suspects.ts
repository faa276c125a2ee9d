// Loading the parser and reading a long test file take several times as long as the rest of the
// hook. Lines and indentation tell where that can be spared. They never accuse a test.
import { without } from '../../io/lists.ts';
import type { FileChange } from '../syntax/shapes.ts';

const TEST_START = /^(\s*)((it|test)(\.each)?\(|(async )?def test|func Test)/;
const IMPORTS =
  /^(from \S+ import \([^)]*\)|import (type )?\{[^}]*\}.*|import \([^)]*\)|(import|from) .*(?<![{(,])$)/gm;
/** Whole lines of comment. Rust's attributes and Go's build tags are code. */
const COMMENTS = /^[ \t]*(\/\/(?!go:)|# ).*\n/gm;
const CLASS_DOCSTRINGS = /^(class .*:\n)\s*"""((?!"""|def test)[\s\S])*"""/gm;
/** What can switch off a test from outside it. */
const SKIPPING =
  /skip|\.only\b|only: |\.todo\b|xfail|fixme|\.fail|\[ignore|@(Ignore|Disabled|Enabled)|expectedFailure|__test__|\b[xf](it|test|describe)\b|\.runIf|\[cfg|go:build|^\s*\/\*(?!.*\*\/)/i;
/** What a line that is added to a test needs in order to disarm the others. */
const DISARMING =
  /\b(return|try|if|catch|suppress|pending|assume\w*|todo)\b|\/\*|"""|'''|^\s*\.not\b/;

/** The file as its tests, each with all its lines, and its other lines one by one. */
function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let indent: string | undefined;
  const code = text.replace(IMPORTS, '').replace(COMMENTS, '').replace(CLASS_DOCSTRINGS, '$1');
  for (const line of code.split('\n')) {
    const goesOn =
      indent !== undefined &&
      (line === '' || (line.startsWith(indent) && /[\s)\]}]/.test(line.charAt(indent.length))));
    if (goesOn) pieces[pieces.length - 1] += `\n${line}`;
    else {
      indent = TEST_START.exec(line)?.[1];
      pieces.push(line);
    }
  }
  return pieces.map((piece) => piece.trimEnd()).filter(Boolean);
}

/** Undefined unless every old line is still there, in order. */
export function gainedLines(before: string, after: string): string[] | undefined {
  const old = before.split('\n').filter((line) => line.trim());
  const gained: string[] = [];
  let kept = 0;
  for (const line of after.split('\n')) {
    if (line === old[kept]) kept++;
    else gained.push(line);
  }
  return kept === old.length ? gained : undefined;
}

const isTest = (piece: string): boolean => TEST_START.test(piece);
const firstLineOf = (piece: string): string | undefined => piece.split('\n', 1)[0];

/** The text with only the first line of each of these tests, and an empty body. */
function emptied(text: string, tests: Set<string>): string {
  const shortened = (piece: string) => {
    const start = firstLineOf(piece) ?? '';
    if (start.endsWith(':')) return `${start} pass`;
    return start.endsWith('{') ? `${start}${start.startsWith('func') ? '}' : '})'}` : piece;
  };
  return piecesOf(text)
    .map((piece) => (tests.has(piece) ? shortened(piece) : piece))
    .join('\n');
}

/**
 * The part of a change that may have weakened a test, or undefined where none can have.
 * With `mayExpectMore`, lines that are added to a test's expected value are no concern.
 */
export function suspectPartOf(change: FileChange, mayExpectMore: boolean): FileChange | undefined {
  if (change.before === '') return undefined;
  const [old, now] = [piecesOf(change.before), piecesOf(change.after)];
  const [lost, gained] = [without(old, now), without(now, old)];
  const newLines = without(gained.join('\n').split('\n'), lost.join('\n').split('\n'));
  const hasNoPieces = !old.some(isTest);
  const touchesAll = newLines.some(
    (line) => SKIPPING.test(line) || (hasNoPieces && DISARMING.test(line)),
  );
  const mayEnclose = (piece: string) => !isTest(piece) && /\/\*|"""|'''|\btry\b/.test(piece);
  if (touchesAll || gained.some(mayEnclose) || lost.some((piece) => !isTest(piece))) return change;

  const onlyGrew = (test: string) => {
    const heir = gained.find((piece) => firstLineOf(piece) === firstLineOf(test));
    return mayExpectMore && heir && gainedLines(test, heir)?.every((line) => !DISARMING.test(line));
  };
  if (lost.every(onlyGrew)) return undefined;
  const untouched = new Set(without(old, lost).filter(isTest));
  return {
    ...change,
    before: emptied(change.before, untouched),
    after: emptied(change.after, untouched),
  };
}
