const path = require('node:path');
const run = require('./run.cjs');

const WATCH = /^(-w|--watch(=.*)?|--ui|--standalone)$/;
const WATCH_OR_COVERAGE = /^(-w|--watch(=.*)?|--ui|--standalone|--coverage(\.enabled)?(=\w+)?)$/;
const RUNS_NO_TEST = /^(list|bench|init|complete|-h|--help|-v|--version)$/;

exports.start = (script) => {
  if (!/\/vitest\/(vitest\.mjs|dist\/cli\.js)$/.test(script)) return;
  const words = process.argv.slice(2);
  if (RUNS_NO_TEST.test(words[0] ?? '') || !run.claim('vitest')) return;
  if (/^(watch|dev)$/.test(words[0] ?? '')) process.argv[2] = 'run';

  exports.namesReporter = words.some((word) => /^--reporters?(=|$)/.test(word));
  const reporters = [
    ...(exports.namesReporter ? [] : ['default']),
    path.join(__dirname, 'vitest-reporter.mjs'),
  ].map((name) => `--reporter=${name}`);
  // A part of the suite would miss the coverage thresholds of the whole.
  if (!run.isNarrowed) run.editArguments(WATCH, reporters);
  else run.editArguments(WATCH_OR_COVERAGE, [...reporters, '--coverage.enabled=false']);

  // Until the reporter hears of a run, the configuration may be what failed.
  run.record({ key: 'start', path: process.cwd(), message: '' });
  // Vite loads the reporter as a module of its own, which has to find this process's state.
  globalThis[Symbol.for('workflow.vitest')] = { run, ...exports };
};
