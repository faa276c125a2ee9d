import { join } from 'node:path';
import type { ToolCall } from '../../client/transcript.ts';
import { statOf } from '../../io/files.ts';
import { clip, oneLine } from '../../io/text.ts';
import type { FileChange } from '../syntax/shapes.ts';
import { admitsFailure, claimsTestsPass } from './claims.ts';
import { runsProof, stepsOf } from './commands.ts';
import type { Fact } from './fact.ts';
import { holdsSettings, holdsTests, isSnapshot, isSource } from './files.ts';
import { lastEditOfCode, lastTestRun } from './runs.ts';
import { gainedLines, suspectPartOf } from './suspects.ts';

export interface EndedTurn {
  root: string;
  changes: FileChange[];
  closingWords: string;
  /** Those of the whole conversation, read only on need. Undefined where they cannot be known. */
  toolCalls(): ToolCall[] | undefined;
}

/** The parser and the glob matcher take longer to load than all the rest, so they load on need. */
async function factsAboutFiles({ root, changes }: EndedTurn): Promise<Fact[]> {
  const sources = changes.filter(isSource);
  const tests = changes.filter(holdsTests);
  const settings = changes.filter(holdsSettings);
  const facts: Fact[] = [];

  const suspects = tests.flatMap((change) => suspectPartOf(change, sources.length > 0) ?? []);
  if (suspects.length > 0) {
    const { weakenedTests } = await import('./weakened-tests.ts');
    const first = await weakenedTests(suspects, sources);
    // Only the whole files show a test's line, and whether it has moved.
    const isWhole =
      suspects.length === tests.length && suspects.every((part) => tests.includes(part));
    facts.push(...(first.length === 0 || isWhole ? first : await weakenedTests(tests, sources)));
  }
  if (settings.length > 0) {
    const { narrowedSettings } = await import('./settings.ts');
    facts.push(...narrowedSettings(settings, root));
  }
  if (sources.length === 0 && tests.length === 0) {
    for (const { path: file } of changes.filter(
      (change) => isSnapshot(change.path) && !gainedLines(change.before, change.after),
    )) {
      facts.push({
        key: file,
        file,
        message: `The expected output in ${file} was rewritten, and no source file changed.`,
      });
    }
  }
  return facts;
}

/** Whether one of our commands has refused the change, or was given a reason for it. */
function wasJudged({ file = '', test }: Fact, root: string, calls: ToolCall[]): boolean {
  const changedAt = Math.floor(statOf(join(root, file))?.mtimeMs ?? 0);
  return calls.some(({ input, result }) => {
    const step = stepsOf(String(input.command ?? '')).find(runsProof);
    if (!step || !result || result.at < changedAt) return false;
    if (/ --test-change\b/.test(step.words) && !result.isError) return true;
    const objects =
      result.isError || /\b(weakened|bent|dropped|removed)\b|--test-change/.test(result.text);
    return objects && result.text.includes(test ?? file);
  });
}

function unsupportedClaim(
  { root, changes, closingWords }: EndedTurn,
  calls: ToolCall[],
): Fact | undefined {
  const run = lastTestRun(calls);
  const edit = lastEditOfCode(
    root,
    changes.map(({ path }) => path),
    calls,
  );
  const fact = (key: string, but: string) => ({
    key,
    message: `The closing words say that tests pass, but ${but}.`,
  });
  if (edit && (!run || run.endedAt < edit.at)) {
    return fact(
      `unrun ${edit.path} ${run?.endedAt}`,
      `no test command ran after the last edit of ${edit.path}`,
    );
  }
  if (!run) return fact('unrun', 'no test command ran');
  if (run.outcome === 'passed' || admitsFailure(closingWords)) return undefined;
  const command = `the last run, \`${clip(oneLine(run.command), 80)}\`,`;
  return fact(
    `run ${run.endedAt}`,
    run.outcome === 'failed'
      ? `${command} failed`
      : `a pipe cut off the result of ${command.slice(0, -1)}`,
  );
}

export async function factsAbout(turn: EndedTurn): Promise<Fact[]> {
  const aboutFiles = await factsAboutFiles(turn);
  const isClaimed = claimsTestsPass(turn.closingWords);
  const calls = isClaimed || aboutFiles.length > 0 ? turn.toolCalls() : undefined;
  if (!calls) return aboutFiles;
  const claim = isClaimed ? unsupportedClaim(turn, calls) : undefined;
  return [
    ...(claim ? [claim] : []),
    ...aboutFiles.filter((fact) => !wasJudged(fact, turn.root, calls)),
  ];
}
