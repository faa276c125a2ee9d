const Module = require('node:module');
const { fileURLToPath, pathToFileURL } = require('node:url');
const run = require('./run.cjs');

const FILE_FAULTS = /^(hook-failed|uncaught-exception|internal-error|worker-failed|process-exit)$/;

function messageOf(error = {}) {
  const details = (error.formattedDetails ?? error.values ?? []).map(
    ({ label, formatted }) => `${label}\n${formatted}`,
  );
  const head = error.message ? run.describe(error) : (error.formattedError ?? '');
  return [head, ...details].join('\n').trim();
}

function kindOf(error = {}) {
  const message = error.message ?? '';
  if (/^Test timeout exceeded/.test(message)) return 'timeout';
  if (/^(Error thrown in|Rejected promise returned by) test/.test(message)) return 'error';
  return error.type === 'ava' || error.avaAssertionError ? 'assertion' : 'error';
}

function recordEvent({ type, testFile = '', title, err, skip, todo, knownFailing }) {
  const file = testFile.startsWith('file:') ? fileURLToPath(testFile) : testFile;
  const test = (fields) =>
    run.record({ key: `${file} ${title}`, file, titles: [title], ...fields });

  if (type === 'selected-test' && (skip || todo)) test({ outcome: 'skipped' });
  // It stands if nothing more is heard of the test.
  else if (type === 'selected-test')
    test({ outcome: 'failed', kind: 'timeout', message: 'The test never finished.' });
  else if (type === 'test-passed') test({ outcome: knownFailing ? 'skipped' : 'passed' });
  else if (type === 'test-failed')
    test({ outcome: 'failed', kind: kindOf(err), message: messageOf(err) });
  else if (FILE_FAULTS.test(type) && err) run.record({ path: file, message: messageOf(err) });
}

async function patch(folder) {
  const load = (name) => import(pathToFileURL(`${folder}/lib/${name}.js`).href);
  const [{ default: Api }, globs] = await Promise.all([load('api'), load('globs')]);

  /** What ava would select, less the files that are not wanted. */
  async function wantedFiles({ projectDir: cwd, providers = [], globs: patterns }, filter = []) {
    const testFiles = await globs.findTests({ cwd, ...patterns });
    const names = filter.map(({ pattern }) => pattern);
    const selected = names.length
      ? globs.applyTestFileFilter({ cwd, filter: names, providers, testFiles })
      : testFiles;
    return selected.filter(run.isWanted);
  }

  const { run: runTests } = Api.prototype;
  Api.prototype.run = async function (selection = {}) {
    this.options.failFast = false;
    this.on('run', (plan) =>
      (plan.data ?? plan).status.on('stateChange', (event) => recordEvent(event.data ?? event)),
    );
    if (!run.isNarrowed) return runTests.call(this, selection);
    const files = await wantedFiles(this.options, selection.filter);
    if (files.length === 0) process.exit(0);
    return runTests.call(this, { ...selection, files });
  };
}

exports.start = (script) => {
  const [, folder] = /^(.*\/ava)\/(entrypoints\/)?cli\.m?js$/.exec(script) ?? [];
  if (!folder || !run.claim('ava')) return;
  run.editArguments(/^(-w|--watch)$/, []);
  // Its modules can only be imported asynchronously, so its start has to wait.
  const { runMain } = Module;
  Module.runMain = (...args) => patch(folder).finally(() => runMain(...args));
};
