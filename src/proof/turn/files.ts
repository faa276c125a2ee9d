import { isRunnerSetting, isTestMaterial, loadsTestRunner } from '../judge/conventions.ts';
import type { FileChange } from '../syntax/shapes.ts';

const PARSED = /\.([cm]?[jt]sx?|py|go|rs|java)$/;
const HOLDS_COMMANDS =
  /(^|\/)(package\.json|deno\.jsonc?|pyproject\.toml|setup\.cfg|(GNU)?makefile|\.?justfile|vite\.config\.\w+|\.gitlab-ci\.yml|\.github\/workflows\/[^/]+|[^/]*test[^/]*\.sh)$/i;
/** Test files here are the data of other tests. */
const DATA_FOLDER = /(^|\/)(fixtures?|__fixtures__|testdata)\//;

export const isSnapshot = (path: string): boolean =>
  /\.(snap|golden|ambr|expected)$|(^|[/._-])expected[^/]*\.(txt|json|out|csv|html|xml)$/.test(path);

export const isSource = ({ path, before, after }: FileChange): boolean => {
  if (isTestMaterial(path) || isRunnerSetting(path, '') || loadsTestRunner(after)) return false;
  // Rust keeps its tests at the end of the source file.
  const codeOf = (text: string) => text.split('#[cfg(test)]')[0];
  return !path.endsWith('.rs') || codeOf(before) !== codeOf(after);
};

export const holdsTests = ({ path, before, after }: FileChange): boolean =>
  PARSED.test(path) &&
  !DATA_FOLDER.test(path) &&
  (isTestMaterial(path) ||
    [before, after].some((text) => loadsTestRunner(text) || text.includes('#[cfg(test)]')));

export const holdsSettings = ({ path }: FileChange): boolean =>
  !DATA_FOLDER.test(path) && (isRunnerSetting(path, '') || HOLDS_COMMANDS.test(path));

const linesOf = (text: string): string[] =>
  text.split('\n').filter((line) => line.trim() && !/^(import|from|use) /.test(line));

/** Undefined unless every old line is still there, in order. */
function gainedLines({ before, after }: FileChange): string[] | undefined {
  const old = linesOf(before);
  let kept = 0;
  const gained = linesOf(after).filter((line) => line !== old[kept] || !++kept);
  return kept === old.length ? gained : undefined;
}

export const onlyGainsLines = (change: FileChange): boolean => gainedLines(change) !== undefined;

/** What an added line needs in order to switch off the lines around it. */
const DISARMING =
  /skip|\.only\b|only:|todo|xfail|fixme|pending|ignore|disabled|assume|expectedFailure|__test__|\b[xf](it|describe)\b|\bcfg\b|go:build|^\s*(return|try|if|except)\b|catch|suppress|\/\*|"""|'''|^\s*\.not\b/i;

/** False where the lines alone show that old tests are intact, which spares loading the parser. */
export function mayWeakenTests(change: FileChange, hasSourceChanged: boolean): boolean {
  if (change.before === '') return false;
  const gained = hasSourceChanged ? gainedLines(change) : undefined;
  return !gained || gained.some((line) => DISARMING.test(line));
}
