import { copyFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isFile, isInside, relativePath } from '../../../io/files.ts';
import { type JUnitCase, readJUnit } from '../formats/junit.ts';
import type { RunRecord } from '../records.ts';
import { piecesOf } from '../report-files.ts';
import { type Call, type Wrapper, withLine } from './wrapper.ts';

const WITH_VALUE = /^(-t|-r|--(test-name-pattern|timeout|preload|retry|rerun-each|env-file|seed))$/;
const TEST_FILE = /[._](test|spec)\.[cm]?[jt]sx?$/;

/** Bun's filters are alternatives, so the command's own are applied here and then replaced. */
function narrowed(words: string[], { only, cwd }: Call): string[] | undefined {
  const isFilter = (word: string, at: number) =>
    !word.startsWith('-') && !WITH_VALUE.test(words[at - 1] ?? '');
  // The word after a flag that we do not know may be its value.
  const isUnclear = words.some(
    (word, at) => isFilter(word, at) && /^-[^=]*$/.test(words[at - 1] ?? ''),
  );
  if (!only || isUnclear) return words;
  const filters = words.filter(isFilter);
  const isPath = (filter: string) => /^\.{0,2}\//.test(filter);
  const selects = (file: string) => (filter: string) =>
    isPath(filter)
      ? isInside(resolve(cwd, filter), file)
      : relativePath(cwd, file).includes(filter);
  const files = only.filter(
    (file) =>
      isFile(file) && isInside(cwd, file) && (filters.length === 0 || filters.some(selects(file))),
  );
  if (filters.some(isPath) && !files.every((file) => TEST_FILE.test(file))) return words;
  if (files.length === 0) return undefined;
  // As filters and not as paths, which would also reach outside the `root` of bunfig.toml.
  const others = words.filter((word, at) => !isFilter(word, at));
  const named = files.map(
    (file) => `${filters.some(isPath) ? './' : ''}${relativePath(cwd, file)}`,
  );
  return [...others, '--pass-with-no-tests', ...named];
}

/** The report has neither the messages nor the files that failed to load. The console has both. */
function consoleReader(call: Call) {
  const messages = new Map<string, string>();
  let [file, text, isUnhandled] = ['', '', false];
  function hear(line: string, stream: 1 | 2) {
    call.print(line, stream);
    if (stream === 1) return;
    const [isResult, word, name] = /^\((\w{4})\) (.+?)(?: \[[\d.]+m?s\])?$/.exec(line) ?? [];
    if (/^\S.*\.[cm]?[jt]sx?:$/.test(line)) [file, text] = [line.slice(0, -1), ''];
    else if (line.startsWith('# Unhandled error')) [text, isUnhandled] = ['', true];
    else if (isUnhandled && /^-{20,}$/.test(line)) {
      if (!text) return;
      call.record({ path: resolve(call.cwd, file), message: text });
      [text, isUnhandled] = ['', false];
    } else if (isResult) {
      if (word === 'fail' && text) messages.set(`${file} ${name}`, text);
      text = '';
    } else if (!/^\s*(\d+ \||\^|$)/.test(line)) text = withLine(text, line);
  }
  return { hear, messages };
}

function recordOf(test: JUnitCase, messages: Map<string, string>, cwd: string): RunRecord {
  const { file = '', line, outcome, suites } = test;
  const titles = [...suites.slice(1), test.titles.at(-1) ?? ''];
  const told = test.message ?? '';
  const message = messages.get(`${file} ${titles.join(' > ')}`) ?? told;
  const kind = /^(error: expect\(|AssertionError)/m.test(message) ? 'assertion' : 'error';
  const path = resolve(cwd, file);
  if (titles.at(-1) === '(unhandled error)') return {};
  if (titles.at(-1) === '(unnamed)' && outcome === 'failed') return { path, message };
  return {
    file: path,
    titles,
    line,
    outcome,
    message,
    kind: /^Timeout/.test(told) ? 'timeout' : kind,
  };
}

async function run(call: Call): Promise<number> {
  const words = call.args
    .join('\0')
    .replace(/(--reporter(?:-outfile)?)\0/g, '$1=')
    .split('\0');
  const ownReport = words
    .find((word) => word.startsWith('--reporter-outfile='))
    ?.replace(/.*?=/, '');
  const kept = words.filter(
    (word) => !/^--(watch|hot|bail|dots|only-failures|reporter)\b/.test(word),
  );
  const start = kept.splice(0, kept.indexOf('test') + 1);
  const selection = narrowed(kept, call);
  if (!selection) return 0;

  const { hear, messages } = consoleReader(call);
  const reporter = ['--reporter=junit', `--reporter-outfile=${call.spareFile}`];
  const code = await call.run([...start, ...reporter, ...selection], hear);
  if (!isFile(call.spareFile)) return code;
  call.record(
    ...readJUnit(piecesOf(call.spareFile)).map((test) => recordOf(test, messages, call.cwd)),
  );
  if (ownReport) copyFileSync(call.spareFile, resolve(call.cwd, ownReport));
  return code;
}

export const bun: Wrapper = {
  accepts: (program, args) =>
    program === 'bun' && args.find((word) => !word.startsWith('-')) === 'test',
  run,
};
