import { join } from 'node:path';
import type { ToolCall } from '../../client/transcript.ts';
import { isInside, relativePath, statOf } from '../../io/files.ts';
import { withoutColours } from '../../io/text.ts';
import { isCode } from '../roles/conventions.ts';
import { onlyReads, onlyTidies, runsProof, runsTests, stepsOf } from './commands.ts';

export interface TestRun {
  command: string;
  endedAt: number;
  /** `hidden`: a pipe took both the exit code and the summary. */
  outcome: 'passed' | 'failed' | 'hidden';
}

const FAILURE =
  /^\W*(Tests?|Test (Files|Suites)|Summary)\b.*\b[1-9]\d* failed|^[=\s]*(\d+ \w+, )*[1-9]\d* (fail(ed|ing)?|errors?)(,| in |\s*$)|^[#ℹ] fail +[1-9]|^\s*not ok \d+(?!.*# TODO)|^\s*(--- )?FAIL(ED)?\b|test result: FAILED|^error: test failed|BUILD FAIL|^npm (ERR!|error) (Test failed|Lifecycle)|ELIFECYCLE|^✖ failing tests|^make.*\*\*\*|\b[1-9]\d* failures?$|^exit( code| status)?[:= ]+[1-9]/m;
const SUCCESS =
  /\b[1-9]\d* (pass(ed|ing)?|successful)\b|^[#ℹ] (pass +[1-9]|fail +0|ok$)|^\s*0 fail\b|^(ok\s|OK\b|PASS\b)|test result: ok|BUILD SUCCESS|\b0 failures\b|^Ran all test suites/m;

function testRunOf({ input, result, startedAt }: ToolCall): TestRun | undefined {
  const { command } = input;
  if (typeof command !== 'string') return undefined;
  const steps = stepsOf(command);
  const output = withoutColours(result?.text ?? '');
  // A refused call never ran, and a run on stashed work is meant to fail.
  if ((result?.isError && !/^(Error: )?Exit code/.test(output)) || /\bgit stash\b/.test(command))
    return undefined;

  const [showsFailure, showsSuccess] = [FAILURE.test(output), SUCCESS.test(output)];
  const at = steps.findLastIndex((step) => runsTests(step) || runsProof(step));
  const step = steps[at];
  // A script of the project's own is known by the summary that it prints.
  if (!step && !(showsSuccess && !steps.every(onlyReads))) return undefined;

  const later = steps.slice(at, -1);
  const ownsExitCode = later.every(({ next }) => next === '&&');
  const isCut = step?.next === '|' && /^(tail|head)\b/.test(steps[at + 1]?.words ?? '');
  const run = { command: step?.words ?? command, endedAt: result?.at ?? startedAt };
  // What our own commands print may quote the failures of the old code.
  if (step && runsProof(step)) {
    const isRefused = ownsExitCode ? result?.isError : /^\W*failing\b|\bcheck fail/im.test(output);
    // A refusal for a weakened test says that the tests did pass.
    return { ...run, outcome: isRefused && !/\bweakened\b/.test(output) ? 'failed' : 'passed' };
  }
  if (ownsExitCode && step && !result?.isError) return { ...run, outcome: 'passed' };
  if (showsFailure || (ownsExitCode && result?.isError && (later.length === 0 || !showsSuccess)))
    return { ...run, outcome: 'failed' };
  return {
    ...run,
    outcome: isCut && result && !showsSuccess && !input.run_in_background ? 'hidden' : 'passed',
  };
}

export function lastTestRun(calls: ToolCall[]): TestRun | undefined {
  for (const call of calls.toReversed()) {
    const run = testRunOf(call);
    if (run) return run;
  }
  return undefined;
}

/** A file's clock is coarser than the client's. */
const CLOCK_SLACK_MS = 10;

/** By the edit tools' calls, and for any other tool by the times of the turn's changed files. */
export function lastEditOfCode(
  root: string,
  changed: string[],
  calls: ToolCall[],
): { path: string; at: number } | undefined {
  const byTools = calls.flatMap(({ tool, input: { file_path: file }, result }) =>
    /^(Edit|Write|MultiEdit)$/.test(tool) &&
    file &&
    isInside(root, file) &&
    result &&
    !result.isError
      ? [{ path: relativePath(root, file), at: result.at }]
      : [],
  );
  const byOthers = changed.flatMap((path) => {
    const at = statOf(join(root, path))?.mtimeMs ?? 0;
    const writers = calls.filter(
      ({ startedAt, result }) => startedAt - CLOCK_SLACK_MS <= at && at <= (result?.at ?? 0) + 1,
    );
    const isEdit = ({ input }: ToolCall) => !stepsOf(String(input.command ?? '')).some(onlyTidies);
    return writers.some(isEdit) ? [{ path, at: Math.floor(at) }] : [];
  });
  return [...byTools, ...byOthers]
    .filter(({ path }) => isCode(path))
    .sort((a, b) => a.at - b.at)
    .at(-1);
}
