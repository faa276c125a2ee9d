const run = require('./run.cjs');

const DECLARES_TESTS = /^\s*(describe|context|suite|it|test)\s*\(/m;
const AFFECTS_OTHERS =
  /^(before|after|setup|teardown|suiteSetup)\w*\s*\(|^global(This)?\.|\.only\s*\(/m;

/** A file of root hooks, globals or `.only` has a say in the others, so it is always loaded. */
function isNeeded(file) {
  if (run.isWanted(file)) return true;
  const source = run.sourceOf(file);
  return !DECLARES_TESTS.test(source) || AFFECTS_OTHERS.test(source);
}

function narrow(mocha) {
  if (!run.isNarrowed) return;
  mocha.files = mocha.files.filter(isNeeded);
  mocha.options.failZero = false;
}

function listen(runner) {
  let count = 0;
  const keys = new Map();
  function recordTest(test, outcome, error) {
    // A test that calls `done` twice fails after it has passed.
    if (!keys.has(test)) keys.set(test, `test ${count++}`);
    const compared = error?.showDiff !== false && error && 'expected' in Object(error);
    run.record({
      key: keys.get(test),
      file: test.file,
      titles: test.titlePath(),
      outcome,
      message: error && run.describe(error),
      kind: compared ? 'assertion' : undefined,
    });
  }
  runner.on('pass', (test) => recordTest(test, 'passed'));
  runner.on('pending', (test) => recordTest(test, 'skipped'));
  runner.on('fail', (test, error) => {
    if (test.type === 'test') return recordTest(test, 'failed', error);
    run.record({ path: test.file ?? '', message: `${test.title}\n${run.describe(error)}` });
  });
}

function patchMocha({ exports: Mocha }) {
  const { loadFilesAsync, run: runTests } = Mocha.prototype ?? {};
  if (!runTests) return;
  let unloaded = 0;
  // A test may run a Mocha of its own.
  let isRunning = false;

  // One at a time, as mocha gives up at the first file that throws.
  Mocha.prototype.loadFilesAsync = async function (...args) {
    if (isRunning || !run.claim('mocha')) return loadFilesAsync.apply(this, args);
    narrow(this);
    const { files } = this;
    for (const file of files) {
      this.files = [file];
      await loadFilesAsync.apply(this, args).catch((error) => {
        unloaded++;
        console.error(error);
        run.record({ path: file, message: run.describe(error) });
      });
    }
    this.files = files;
  };

  Mocha.prototype.run = function (done) {
    if (isRunning || !run.claim('mocha')) return runTests.call(this, done);
    isRunning = true;
    narrow(this);
    const runner = runTests.call(this, (failures) => {
      isRunning = false;
      done?.(failures + unloaded);
    });
    listen(runner);
    return runner;
  };
}

function patchCommand({ exports }) {
  const { runMocha } = exports;
  exports.runMocha = (mocha, options) => {
    mocha.bail(false);
    return runMocha(mocha, { ...options, watch: false });
  };
}

exports.loaded = [
  [/\/mocha\/lib\/mocha\.c?js$/, patchMocha],
  [/\/mocha\/lib\/cli\/run-helpers\.c?js$/, patchCommand],
];
