// This process's part in the run: its settings, and the file that its records go to.
const fs = require('node:fs');
const path = require('node:path');

const LONGEST_MESSAGE = 6000;

function attempt(action, fallback) {
  try {
    return action();
  } catch {
    return fallback;
  }
}

// turbo's strict mode drops our variable, but passes PATH on.
const shims = process.env.PATH?.split(path.delimiter).find((entry) =>
  /workflow-check-\w+[\\/]bin$/.test(entry),
);
const folder = process.env.WORKFLOW_CHECK_FOLDER ?? (shims && path.dirname(shims));
const settings = attempt(() => JSON.parse(fs.readFileSync(path.join(folder, 'settings.json'))));

const real = (file) => attempt(() => fs.realpathSync(file), file);
const sourceOf = (file) => attempt(() => fs.readFileSync(file, 'utf8'), '');
const stemOf = (file) => path.basename(file, path.extname(file));
let descriptor;
let owner;

/** Writes a record at once, so that a crash loses nothing. See `RunRecord` for its shape. */
function record(fields) {
  const message = fields.message?.slice(0, LONGEST_MESSAGE);
  attempt(() => writeSync(descriptor, `${JSON.stringify({ ...fields, message })}\n`));
}
// Taken now, as tests replace them with mocks.
const { writeSync, openSync } = fs;
const resultsFile = `${Date.now()}-${process.pid}.jsonl`;

/**
 * Makes this process the named runner's, unless it is another's. What the tests start from here
 * on gets the user's own environment, and reports nothing.
 */
function claim(runner) {
  if (owner) return owner === runner;
  owner = runner;
  descriptor = attempt(() => openSync(path.join(folder, 'results', resultsFile), 'a'));
  for (const [name, added] of Object.entries(settings.added)) {
    const rest =
      name === 'NODE_OPTIONS'
        ? process.env[name]?.replaceAll(added, '').trim()
        : process.env[name]
            ?.split(path.delimiter)
            .filter((entry) => entry !== added)
            .join(path.delimiter);
    if (rest) process.env[name] = rest;
    else delete process.env[name];
  }
  delete process.env.WORKFLOW_CHECK_FOLDER;
  return true;
}

/** A file that was compiled from a wanted one is wanted too. */
function isWanted(file) {
  const isSource = (wanted) =>
    stemOf(wanted) === stemOf(file) && path.extname(wanted) !== path.extname(file);
  return !settings.only || settings.only.includes(real(file)) || settings.only.some(isSource);
}

function describe(error) {
  if (typeof error?.message !== 'string') return attempt(() => String(error ?? ''), '');
  const frames = String(error.stack ?? '').match(/^\s+at .*/gm) ?? [];
  const name = error.code === 'ERR_ASSERTION' ? 'AssertionError' : (error.name ?? 'Error');
  return [`${name}: ${error.message}`, ...frames].join('\n');
}

/** Takes out the flags that match, and adds others before any `--`. */
function editArguments(unwanted, added) {
  const dashes = process.argv.indexOf('--');
  const flags = process.argv.splice(2, dashes < 0 ? process.argv.length : dashes - 2);
  process.argv.splice(2, 0, ...flags.filter((flag) => !unwanted?.test(flag)), ...added);
}

module.exports = {
  isActive: Boolean(settings),
  isNarrowed: Boolean(settings?.only),
  added: settings?.added,
  script: process.argv[1]
    ? real(attempt(() => require.resolve(process.argv[1]), process.argv[1]))
    : '',
  attempt,
  claim,
  describe,
  editArguments,
  isWanted,
  record,
  sourceOf,
};
