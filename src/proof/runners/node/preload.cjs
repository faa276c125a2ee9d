// Loaded into every Node process of a check. It must be quick, and must not disturb any of them.
const Module = require('node:module');
const { isMainThread } = require('node:worker_threads');
const run = require('./run.cjs');

/** Each has `start(script)`, called at once, or `loaded`: patterns of files, and what to do to them. */
const RUNNERS = ['vitest', 'jest', 'mocha', 'ava', 'tape', 'node-test', 'package-scripts'];

function install() {
  const runners = RUNNERS.map((name) => require(`./${name}.cjs`));
  for (const runner of runners) runner.start?.(run.script.replaceAll('\\', '/'));

  const patches = runners.flatMap(({ loaded = [] }) => loaded);
  const { load } = Module.prototype;
  Module.prototype.load = function (file) {
    load.call(this, file);
    const path = file.replaceAll('\\', '/');
    for (const [pattern, patch] of patches) if (pattern.test(path)) patch(this);
  };
}

if (isMainThread && run.isActive) install();
