import { posix } from 'node:path';
import picomatch from 'picomatch';
import { askGit } from '../../git/repository.ts';
import { isObject, parseOrUndefined } from '../../io/json.ts';
import { clip, isRegExp, oneLine } from '../../io/text.ts';
import { hasTestName } from '../roles/conventions.ts';
import type { FileChange } from '../syntax/shapes.ts';
import { runsTests, stepsOf } from './commands.ts';
import type { Fact } from './fact.ts';

const SWALLOWING = /\|\|\s*(true|:|exit 0|echo)(?!\w)|;\s*(true|exit 0)\b/g;
const FILTERING =
  /(?<=\s|["'])(-t|-k|-g|-m(?! (pytest|unittest|coverage))|-run|-skip|--(grep|fgrep|skip|exclude|ignore|ignore-glob|deselect|test-name-pattern|test-skip-pattern|testNamePattern|testPathPatterns?|testPathIgnorePatterns))[= ]("[^"]*"|'[^']*'|[^\s"']+)|--test-only\b/g;
const NAME_FILTER =
  /\b(testNamePattern|grep|grepInvert|fgrep)["']?\s*[:=]\s*[^,}\n]+|\bpytest\.mark\.(skip|xfail)\b/g;

const EXCLUDING =
  'exclude|testPathIgnorePatterns|modulePathIgnorePatterns|testIgnore|ignore|collect_ignore(?:_glob)?|norecursedirs';
const INCLUDING = 'include|testMatch|testRegex|spec|testpaths|python_files';

const gained = (pattern: RegExp, before: string, after: string): string | undefined =>
  after.match(pattern)?.find((found) => !before.includes(found));

const withoutComments = (text: string): string => text.replace(/^\s*(#|\/\/).*/gm, '');

function testScriptsIn(manifest: string): Map<string, string> {
  const parsed = parseOrUndefined(manifest);
  const scripts =
    isObject(parsed) && isObject(parsed.scripts) ? Object.entries(parsed.scripts) : [];
  return new Map(
    scripts.filter(([name]) => /^test\b/.test(name)).map(([name, line]) => [name, String(line)]),
  );
}

/** The lines that run tests, and the arguments that pytest adds to every run. */
const testLinesIn = (text: string): string =>
  text
    .match(/^\s*addopts\s*=\s*\[[^\]]*|^\s*addopts\s*=.*(\n[ \t]+.*)*|.+/gm)
    ?.map((line) => line.replace(/^\s*(- )?run: /, ''))
    .filter((line) => /^\s*addopts/.test(line) || stepsOf(line).some(runsTests))
    .map((line) => line.replace(/["'],\s*["']/g, ' '))
    .join('\n') ?? '';

function weakerCommand(before: string, after: string): string | undefined {
  const swallowing = gained(SWALLOWING, before, after);
  if (swallowing) return `now hides a failure of the tests with \`${swallowing}\``;
  const filter = gained(FILTERING, before, after);
  return filter && `now leaves tests out with \`${filter}\``;
}

/** The patterns that a settings file lists under these keys, outside its settings for other tools. */
function patternsUnder(keys: string, text: string): string[] {
  const own = text
    .replace(
      /\b(coverage|optimizeDeps|deps|typecheck|build)["']?\s*:\s*\{([^{}]|\{[^{}]*\})*\}/g,
      '',
    )
    .replace(/^\[(?!(tool[.:])?pytest|test\]).*\]\n(?:(?!\[).*\n?)*/gm, '');
  const lists = own.matchAll(
    new RegExp(`\\b(?:${keys})["']?\\s*[:=]\\s*(\\[(?:"[^"]*"|'[^']*'|[^\\]])*|.*)`, 'g'),
  );
  return [...lists].flatMap(([, list = '']) =>
    /["']/.test(list)
      ? [...list.matchAll(/(["'])(.+?)\1/g)].map(([, , pattern = '']) =>
          pattern.replaceAll('\\\\', '\\'),
        )
      : (list.match(/[\w*./-]+/g) ?? []),
  );
}

/** Runners take globs, regular expressions or plain paths. */
function matches(written: string, path: string): boolean {
  const pattern = written.replace(/^(<rootDir>|\.)\//, '');
  if (pattern === '' || `/${path}`.includes(pattern)) return true;
  if (picomatch.isMatch(path, [pattern, `**/${pattern}`], { dot: true })) return true;
  return /[\\$^]|\.\*/.test(pattern) && isRegExp(pattern) && new RegExp(pattern).test(`/${path}`);
}

interface Selection {
  included: string[];
  excluded: string[];
}

function fileLeftOut(
  before: Selection,
  after: Selection,
  testFiles: () => string[],
): string | undefined {
  if (JSON.stringify(before) === JSON.stringify(after)) return undefined;
  const isRun = ({ included, excluded }: Selection, path: string) =>
    (included.length === 0 || included.some((pattern) => matches(pattern, path))) &&
    !excluded.some((pattern) => matches(pattern, path));
  const lost = testFiles().find((path) => isRun(before, path) && !isRun(after, path));
  return lost && `now leaves out ${lost}`;
}

function weakerScript(manifest: FileChange, testFiles: () => string[]): string | undefined {
  const [old, now] = [testScriptsIn(manifest.before), testScriptsIn(manifest.after)];
  const selectionOf = (line: string): Selection => ({
    included: stepsOf(line)
      .filter(runsTests)
      .flatMap(({ words }) =>
        words.split(' ').filter((word) => hasTestName(word) && word.includes('.')),
      ),
    excluded: [],
  });
  for (const [name, before] of old) {
    const after = now.get(name);
    if (after === undefined || after === before) continue;
    const isIdle = stepsOf(after).every(({ words }) => /^(echo|true|exit 0|:)(\s|$)/.test(words));
    if (isIdle && stepsOf(before).some(runsTests))
      return `no longer runs tests in its "${name}" script`;
    const weakening =
      weakerCommand(before, after) ??
      fileLeftOut(selectionOf(before), selectionOf(after), testFiles);
    if (weakening) return weakening;
  }
  return undefined;
}

/** The part of a file that configures a runner. */
function runnerSettingsIn(path: string, text: string): string {
  if (/\.(sh|ya?ml)$|(make|just)file$/i.test(path) && !/mocharc/.test(path)) return '';
  if (/vite\.config/.test(path)) return /\btest\s*:[\s\S]*/.exec(text)?.[0] ?? '';
  if (!/(package|deno)\.jsonc?$/.test(path)) return withoutComments(text);
  const manifest = parseOrUndefined(text);
  return isObject(manifest)
    ? JSON.stringify([manifest.jest, manifest.mocha, manifest.ava, manifest.test], null, 1)
    : '';
}

function narrowing(change: FileChange, root: string): string | undefined {
  const { path } = change;
  const testFiles = () =>
    (askGit(posix.join(root, posix.dirname(path)), 'ls-files', '-z') ?? '')
      .split('\0')
      .filter(hasTestName);
  const [oldLines = '', lines = ''] = [change.before, change.after].map((text) =>
    testLinesIn(withoutComments(text)),
  );
  // A further line or job with a filter adds a run, and takes none away.
  const isReplaced =
    oldLines.split('\n').some((line) => !lines.split('\n').includes(line)) || /addopts/.test(lines);
  const byCommand = path.endsWith('package.json')
    ? weakerScript(change, testFiles)
    : isReplaced && (oldLines || /addopts/.test(lines)) && weakerCommand(oldLines, lines);
  if (byCommand) return byCommand;

  const [before = '', after = ''] = [change.before, change.after].map((text) =>
    runnerSettingsIn(path, text),
  );
  const filter = gained(NAME_FILTER, before, after);
  if (filter) return `now leaves tests out with \`${filter.trim()}\``;
  const selectionOf = (text: string) => ({
    included: patternsUnder(INCLUDING, text),
    excluded: patternsUnder(EXCLUDING, text),
  });
  // A new file that lists what to run is mostly a further suite.
  const selection =
    change.before === '' ? { ...selectionOf(after), included: [] } : selectionOf(after);
  return fileLeftOut(selectionOf(before), selection, testFiles);
}

/** The runners' settings and test commands that now leave tests out, or hide their failure. */
export function narrowedSettings(changes: FileChange[], root: string): Fact[] {
  return changes.flatMap((change) => {
    const how = change.after && narrowing(change, root);
    if (!how) return [];
    return {
      key: `${change.path}\n${how}`,
      file: change.path,
      message: `${oneLine(`${change.path} ${clip(how, 160)}`)}.`,
    };
  });
}
