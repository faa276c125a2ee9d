import { isRunnerSetting, isTestMaterial, loadsTestRunner } from '../roles/conventions.ts';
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
