const path = require('node:path');
const run = require('./run.cjs');

const REPORTER = [path.join(__dirname, 'jest-reporter.cjs'), {}];

function adjusted(config) {
  return Object.freeze({
    ...config,
    reporters: [...(config.reporters ?? [['default', {}]]), REPORTER],
    bail: 0,
    watch: false,
    watchAll: false,
    // `--watch` alone selects the tests of the changed files.
    ...(config.watch && { onlyChanged: false }),
    ...(run.isNarrowed && { passWithNoTests: true, collectCoverage: false }),
  });
}

/** Here, and not on the command line, so that it also holds under react-scripts and nx. */
function patchConfig(module) {
  // Before jest 23 there is only `readConfig`, and before 26 neither returns a promise.
  const name = module.exports.readConfigs ? 'readConfigs' : 'readConfig';
  const read = module.exports[name];
  function readAdjusted(...args) {
    const [flags] = args;
    const runsTests = () => !flags.listTests && !flags.showConfig && !flags.clearCache;
    const adjust = (configs) =>
      runsTests() && run.claim('jest')
        ? { ...configs, globalConfig: adjusted(configs.globalConfig) }
        : configs;
    const configs = read(...args);
    return configs.then ? configs.then(adjust) : adjust(configs);
  }
  module.exports = { __esModule: true, ...module.exports, [name]: readAdjusted };
}

/** Filters what jest has selected, so that nothing is ever added to it. */
function patchSearch({ exports }) {
  const SearchSource = exports.SearchSource ?? exports.default;
  const getTestPaths = SearchSource?.prototype?.getTestPaths;
  if (!run.isNarrowed || !getTestPaths) return;
  SearchSource.prototype.getTestPaths = async function (...args) {
    const found = await getTestPaths.apply(this, args);
    if (!run.claim('jest')) return found;
    return { ...found, tests: found.tests.filter((test) => run.isWanted(test.path)) };
  };
}

exports.loaded = [
  [/\/jest-config\/build\/index\.js$/, patchConfig],
  [/\/@jest\/core\/build\/(index|jest)\.js$/, patchSearch],
  [/\/jest-cli\/build\/search_?source\.js$/i, patchSearch],
];
