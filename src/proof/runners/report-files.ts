import { closeSync, openSync, readSync } from 'node:fs';
import { join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { entriesOf, isFile, namesIn, stampOf } from '../../io/files.ts';
import { type JUnitCase, readJUnit } from './formats/junit.ts';
import { readTap } from './formats/tap.ts';
import type { RunRecord } from './records.ts';

const JVM_FOLDERS = ['target/surefire-reports', 'target/failsafe-reports', 'build/test-results'];
const JVM_LANGUAGES = { java: 'java', kotlin: 'kt', groovy: 'groovy', scala: 'scala' };
const HOLDS_NO_MODULE = /^(\..*|node_modules|src|target|build|dist|vendor|venv)$/;
const MOST_FOLDERS = 5000;

/** The folder and those below it, nearest first. */
function foldersIn(start: string, skipped: RegExp): string[] {
  const folders = [start];
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) break;
    for (const entry of entriesOf(folder))
      if (entry.isDirectory() && !skipped.test(entry.name)) folders.push(join(folder, entry.name));
  }
  return folders;
}

const filesIn = (start: string): string[] =>
  foldersIn(start, /^(\.git|node_modules)$/).flatMap((folder) =>
    entriesOf(folder).map(({ name }) => join(folder, name)),
  );

function matching(root: string, pattern: string): string[] {
  const { base, glob } = picomatch.scan(pattern);
  const start = resolve(root, base);
  if (!glob) return [start];
  const matches = picomatch(glob, { dot: true });
  return filesIn(start).filter((file) => matches(file.slice(start.length + 1)));
}

function jvmReports(root: string): string[] {
  return foldersIn(root, HOLDS_NO_MODULE)
    .flatMap((module) => JVM_FOLDERS.flatMap((folder) => filesIn(join(module, folder))))
    .filter((file) => /[\\/]TEST-[^\\/]*\.xml$/.test(file));
}

export function* piecesOf(file: string): Generator<string> {
  const descriptor = openSync(file, 'r');
  const [buffer, decoder] = [Buffer.alloc(2 ** 16), new TextDecoder()];
  try {
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer))
      yield decoder.decode(buffer.subarray(0, size), { stream: true });
  } finally {
    closeSync(descriptor);
  }
}

/** Maven and Gradle name a class, whose file lies where their conventions put it. */
function sourceOf({ className }: JUnitCase, report: string): string | undefined {
  const [, module] = /^(.*)[\\/](?:target|build)[\\/]/.exec(report) ?? [];
  if (!module) return undefined;
  const path = className.replace(/\$.*/, '').replaceAll('.', '/');
  return namesIn(join(module, 'src'))
    .flatMap((set) =>
      Object.entries(JVM_LANGUAGES).map(([language, extension]) =>
        join(module, 'src', set, language, `${path}.${extension}`),
      ),
    )
    .find(isFile);
}

function readReport(file: string): RunRecord[] {
  const [start = ''] = piecesOf(file);
  if (!/^\s*</.test(start)) return readTap([...piecesOf(file)].join('').split(/\r?\n/));
  return readJUnit(piecesOf(file)).map((test) => {
    const source = test.file ?? sourceOf(test, file);
    // So they report a class whose set-up failed.
    const isSetUp = /^(initializationError|classMethod|)$/.test(test.titles.at(-1) ?? '');
    return isSetUp && test.outcome === 'failed'
      ? { path: source ?? '', message: test.message }
      : { ...test, file: source };
  });
}

/** A project's own JUnit reporter tells again of the tests that ours has heard. */
function isRepeat(report: RunRecord[], known: RunRecord[]): boolean {
  const names = [...new Set(known.flatMap(({ titles }) => titles?.at(-1) || []))];
  const repeats = report.filter(({ titles }) =>
    names.some((name) => titles?.at(-1)?.endsWith(name)),
  );
  return repeats.length > report.length / 2;
}

/** Notes the report files as they are now. The returned function reads those written since. */
export function watchReportFiles(root: string, globs: string[]) {
  const find = () =>
    [...new Set([...jvmReports(root), ...globs.flatMap((glob) => matching(root, glob))])].filter(
      isFile,
    );
  const before = new Map(find().map((file) => [file, stampOf(file)]));
  return (known: RunRecord[]): RunRecord[][] =>
    find()
      .filter((file) => before.get(file) !== stampOf(file))
      .map(readReport)
      .filter((report) => !isRepeat(report, known));
}
