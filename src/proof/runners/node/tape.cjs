const { fileURLToPath } = require('node:url');
const { inspect } = require('node:util');
const run = require('./run.cjs');

const places = new WeakMap();
const running = new Set();
let count = 0;

/** The module that is being loaded, though a helper may be what calls tape. */
function declaringFile() {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_, sites) => sites, stackTraceLimit: 30 });
  const files = new Error().stack.map((site) => site.getFileName() ?? '');
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  const loader = files.findIndex((file) => file.startsWith('node:'));
  const file = files
    .slice(0, loader < 0 ? undefined : loader)
    .findLast((each) => each && !each.includes('node_modules') && !each.startsWith(__dirname));
  return file?.startsWith('file:') ? fileURLToPath(file) : file;
}

function failureOf({ name, error, expected, actual, operator }) {
  if (/timed out after/.test(name)) return { kind: 'timeout', message: name };
  if (operator === 'error') return { kind: 'error', message: run.describe(error ?? actual) };
  const values =
    operator === 'fail' ? '' : `\nexpected: ${inspect(expected)}\nactual: ${inspect(actual)}`;
  return { kind: 'assertion', message: `${name}${values}` };
}

function follow(test, place) {
  const fields = { key: `test ${count++}`, ...place, mayBeParent: true };
  const results = [];
  const report = (thrown) => {
    const made = results.filter(({ skip, todo }) => !skip && !todo);
    const failed = made.find(({ ok }) => !ok);
    const isSkipped = test._skip || !test._cb || (results.length > 0 && made.length === 0);
    const failure = thrown ?? (failed && failureOf(failed));
    const outcome = isSkipped ? 'skipped' : 'passed';
    run.record({ ...fields, outcome: failure ? 'failed' : outcome, ...failure });
  };
  running.add(report);
  test.on('test', (child) =>
    places.set(child, { ...place, titles: [...place.titles, child.name] }),
  );
  test.on('result', (result) => {
    if (typeof result !== 'object') return;
    results.push(result);
    if (!result.ok) report();
  });
  test.on('end', () => running.delete(report) && report());
}

function patchResults({ exports: Results }) {
  const { push } = Results.prototype;
  Results.prototype.push = function (test) {
    places.set(test, { file: declaringFile(), titles: [test.name] });
    return push.call(this, test);
  };
}

function patchTest({ exports: Test }) {
  if (!run.claim('tape')) return;
  const { run: runTest } = Test.prototype;
  Test.prototype.run = function () {
    const place = places.get(this);
    if (place?.file && !run.isWanted(place.file)) this._skip = true;
    else if (place) follow(this, place);
    return runTest.call(this);
  };
  // An exception ends the whole process, and with it every test that has not run.
  process.on('uncaughtExceptionMonitor', (error) => {
    const message = run.describe(error);
    const report = [...running].at(-1);
    if (report) report({ message });
    else run.record({ path: '', message });
  });
}

exports.loaded = [
  [/\/tape\/lib\/results\.js$/, patchResults],
  [/\/tape\/lib\/test\.js$/, patchTest],
];
