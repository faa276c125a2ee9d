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
  const { readConfigs } = module.exports;
  async function readAdjusted(...args) {
    const configs = await readConfigs(...args);
    const [flags] = args;
    if (flags.listTests || flags.showConfig || flags.clearCache || !run.claim('jest'))
      return configs;
    return { ...configs, globalConfig: adjusted(configs.globalConfig) };
  }
  module.exports = { __esModule: true, ...module.exports, readConfigs: readAdjusted };
}

/** Filters what jest has selected, so that nothing is ever added to it. */
function patchSearch({ exports: { SearchSource } }) {
  const getTestPaths = SearchSource?.prototype.getTestPaths;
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
];
