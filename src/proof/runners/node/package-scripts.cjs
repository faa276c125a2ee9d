// The programs that run a package's scripts, and so stand between us and its test runner.
const path = require('node:path');
const run = require('./run.cjs');

/** npm puts node_modules/.bin before our shims, and a project may have its own bun there. */
function keepShimsFirst() {
  const { prototype } = require('node:child_process').ChildProcess;
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const envPairs = options.envPairs?.map((pair) =>
      pair.replace(/^PATH=/, (name) => `${name}${run.added.PATH}${path.delimiter}`),
    );
    return spawn.call(this, { ...options, envPairs });
  };
}

/** Has turbo go on after a package's tests fail, but not after a build that they need does. */
function keepTurboGoing(script) {
  const words = process.argv.slice(2);
  const version = run.attempt(() => require(path.join(script, '../../package.json')).version, '');
  const [major, minor] = version.split('.').map(Number);
  const runsTasks = words[0] === 'run' || /^test/.test(words[0] ?? '');
  const canChoose = major > 2 || (major === 2 && minor >= 5);
  if (runsTasks && canChoose && !words.some((word) => word.startsWith('--continue')))
    run.editArguments(undefined, ['--continue=dependencies-successful']);
}

exports.start = (script) => {
  if (/\/(npm-cli|npx-cli|yarn|pnpm)\.c?js$/.test(script)) keepShimsFirst();
  if (script.endsWith('/turbo/bin/turbo')) keepTurboGoing(script);
};
