import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const { run, namesReporter } = globalThis[Symbol.for('workflow.vitest')];
const FILE_REPORTERS = ['junit', 'json'];

const messageOf = (errors) =>
  errors.map((error) => [run.describe(error), error.diff ?? ''].join('\n').trim()).join('\n');

function outcomeOf({ result, fails }) {
  if (result?.state === 'fail') return 'failed';
  return result?.state === 'pass' && !fails ? 'passed' : 'skipped';
}

function recordTask(task, file, titles, isSetUpBroken) {
  const errors = task.result?.errors ?? [];
  if (task.tasks) {
    const isBroken = errors.length > 0 && !/^No test (suite )?found in/.test(errors[0].message);
    if (isBroken) run.record({ path: file, message: messageOf(errors) });
    for (const child of task.tasks)
      recordTask(child, file, [...titles, child.name], isBroken || isSetUpBroken);
    return;
  }
  const outcome = outcomeOf(task);
  // vitest calls a test skipped when its `beforeAll` failed.
  if (outcome === 'skipped' && isSetUpBroken) return;
  const message = outcome === 'failed' ? messageOf(errors) : undefined;
  const kind = /^Error: Snapshot /.test(message ?? '') ? 'assertion' : undefined;
  run.record({ file, titles, line: task.location?.line, outcome, message, kind });
}

/** Filters what vitest has selected, so that nothing is ever added to it. */
function narrow(vitest) {
  const [owner, method] = vitest.specifications?.getRelevantTestSpecifications
    ? [vitest.specifications, 'getRelevantTestSpecifications']
    : [vitest, 'filterTestsBySource'];
  const select = owner[method];
  if (!select) return;
  vitest.config.passWithNoTests = true;
  owner[method] = async (...args) =>
    (await select.apply(owner, args)).filter((spec) => run.isWanted(spec.moduleId ?? spec[1]));
}

/** Naming our reporter replaced those of the configuration, whose files a later step may read. */
async function restoreReporters(vitest) {
  const configured = [(vitest.vite ?? vitest.server).config.test?.reporters ?? []].flat();
  for (const entry of configured) {
    const [name, options = {}] = [entry].flat();
    if (!FILE_REPORTERS.includes(name)) continue;
    const from = createRequire(run.script);
    const entryPoint = run.attempt(() => from.resolve('vitest/reporters'));
    const builtIn = await import(pathToFileURL(entryPoint ?? from.resolve('vitest/node')).href);
    const reporter = new builtIn.ReportersMap[name](options);
    await reporter.onInit?.(vitest);
    vitest.reporters.push(reporter);
  }
}

export default class Reporter {
  async onInit(vitest) {
    this.vitest = vitest;
    run.record({ key: 'start' });
    vitest.config.watch = false;
    for (const { config } of [vitest, ...(vitest.projects ?? [])]) config.bail = 0;
    if (run.isNarrowed) narrow(vitest);
    if (!namesReporter) await restoreReporters(vitest).catch(() => {});
  }

  /** Before vitest 3. */
  onFinished(files = []) {
    if (this.hasReported) return;
    this.hasReported = true;
    for (const file of files) recordTask(file, file.filepath, [], false);
  }

  onTestRunEnd() {
    this.onFinished(this.vitest.state.getFiles());
  }
}
