const run = require('./run.cjs');

module.exports = class Reporter {
  onTestResult({ path }, { testExecError, failureMessage, testResults }) {
    if (testExecError && !/must contain at least one test/.test(testExecError.message))
      run.record({ path, message: failureMessage ?? run.describe(testExecError) });

    for (const test of testResults) {
      const ran = test.status === 'failed' || (test.status === 'passed' && !test.failing);
      run.record({
        file: path,
        titles: [...test.ancestorTitles, test.title],
        line: test.location?.line,
        outcome: ran ? test.status : 'skipped',
        message: test.failureMessages.join('\n'),
        kind: kindOf(test),
      });
    }
  }

  getLastError() {}
};

function kindOf({ failureDetails: [detail] = [], failureMessages: [message = ''] }) {
  if (detail?.matcherResult || detail?.code === 'ERR_ASSERTION') return 'assertion';
  return /^.*Exceeded timeout of/.test(message) ? 'timeout' : undefined;
}
