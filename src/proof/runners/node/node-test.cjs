// Node's own runner, heard in the process of each test file. A `--test-reporter` of ours would
// clash with the project's, and would not reach `tsx --test` or `run()`.
const path = require('node:path');
const { Readable } = require('node:stream');
const run = require('./run.cjs');

const NOT_LOADED = /^(SyntaxError|.*Cannot find (module|package)|.*Unknown file extension)/;
const COMMENTS = /\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm;

const isSharedProcess = process.execArgv.some((flag) => /test-isolation=none/.test(flag));
const state = { titles: [], results: 0, hasFailed: false, thrown: undefined };

function recordResult(type, { name, nesting, file: declaredIn, line, skip, todo, details }) {
  const file = isSharedProcess ? declaredIn : run.script;
  const { error } = details ?? {};
  const isTodo = todo !== undefined && todo !== false;
  const hasFailed = type === 'test:fail' && !isTodo;
  const message = hasFailed ? run.describe(error?.cause ?? error) : undefined;
  state.results++;
  state.hasFailed ||= hasFailed;

  if (details?.type === 'suite') {
    if (hasFailed && error?.failureType !== 'subtestsFailed') run.record({ path: file, message });
    return;
  }
  const isSkipped = isTodo || (skip !== undefined && skip !== false);
  const outcome = isSkipped ? 'skipped' : 'passed';
  run.record({
    file,
    titles: [...state.titles.slice(0, nesting), name],
    line: declaredIn?.endsWith(path.basename(file ?? '')) ? line : undefined,
    outcome: hasFailed ? 'failed' : outcome,
    message,
    kind: error?.failureType === 'testTimeoutFailure' ? 'timeout' : undefined,
    mayBeParent: true,
  });
}

/** The stream of `node --test` or `run()` only repeats what each file's process has told. */
const isOfFiles = ({ name }) => /\.[cm]?[jt]sx?$/.test(name) && run.sourceOf(name) !== '';

function listen() {
  let own;
  const others = new WeakSet();
  const { emit } = Readable.prototype;
  Readable.prototype.emit = function (type, data) {
    if (typeof type === 'string' && type.startsWith('test:') && !others.has(this)) {
      if (!own && (isSharedProcess || !isOfFiles(data)) && run.claim('node')) own = this;
      if (own !== this) others.add(this);
      else if (type === 'test:start') state.titles[data.nesting] = data.name;
      else if (type === 'test:pass' || type === 'test:fail') recordResult(type, data);
    }
    // biome-ignore lint/complexity/noArguments: every stream's events pass here, so nothing is copied
    return emit.apply(this, arguments);
  };
}

/** What a file amounts to, apart from the tests that it declared. */
function recordFile(code) {
  const file = run.script;
  const source = run.sourceOf(file).replace(COMMENTS, '');
  const message = state.thrown ?? `The process ended with exit code ${code}.`;
  const isPlainScript =
    state.results === 0 && /assert|throw|expect|exit/.test(source) && !/node:test/.test(source);
  const test = { key: 'file', file, titles: [path.basename(file)] };

  if (isPlainScript && !code) run.record({ ...test, outcome: 'passed' });
  else if (isPlainScript && !NOT_LOADED.test(message))
    run.record({ ...test, outcome: 'failed', message });
  else if (code && !state.hasFailed) run.record({ key: 'file', path: file, message });
  else run.record({ key: 'file' });
}

function followFile() {
  if (!run.isWanted(run.script)) process.exit(0);
  run.record({ key: 'file', path: run.script, message: 'The process was killed.' });
  process.on('exit', recordFile);
}

exports.start = () => {
  listen();
  const isTestFile = Boolean(process.env.NODE_TEST_CONTEXT);
  // A file of tape's tests is tape's to report.
  const usesTape = () => /(from |require\()['"]tape['"]/.test(run.sourceOf(run.script));
  if (isTestFile && !usesTape() && run.claim('node')) followFile();

  process.on('uncaughtExceptionMonitor', (error) => {
    state.thrown ??= run.describe(error);
    // A test file that is run by itself, and fails before it declares a test.
    if (isTestFile || state.results > 0 || !NOT_LOADED.test(state.thrown)) return;
    if (/['"](node:test|tape)['"]/.test(run.sourceOf(run.script)) && run.claim('node'))
      run.record({ path: run.script, message: state.thrown });
  });
};
