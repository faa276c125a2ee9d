import { basename, join, resolve } from 'node:path';
import { installedSkills } from '../../../client/skills.ts';
import { UsageError } from '../../../io/errors.ts';
import { isInside, readText, statOf } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { count, isKebabCase } from '../../../io/text.ts';
import { readLibrary, storedFor } from '../../activation/examples/library.ts';
import { lint } from '../lint/lint.ts';
import { describeLint } from '../lint/report.ts';
import { shownPath } from '../locate.ts';
import { linesOf } from '../markdown.ts';
import { PLACEHOLDER } from '../scaffold/documents.ts';
import { filesUnder } from '../skill-files.ts';
import { skillAt } from '../trials/lineup.ts';
import { checkRuntime } from '../trials/runtime.ts';
import { describeTriggerTest, testTriggers } from '../trials/trigger-test.ts';
import type { Checked, Result, Step } from './progress.ts';
import { formatNotes, notesAt } from './research.ts';
import { prepareFolder } from './state-file.ts';
import { checkTrial } from './trial.ts';

export interface StepInput {
  host: Host;
  /** As the user gave it: a name or a path. */
  subject: string;
  research: string;
  /** Throws when the skill cannot be found. */
  folder(): string;
  /** The model's own judgement, for the steps that take one. */
  verdict?: Result;
}

function research({ host, research, verdict }: StepInput): Checked {
  if (verdict === 'skip') return { result: 'skip', message: 'No research is wanted.' };
  const { length } = notesAt(research);
  const message = `${count(length, 'Markdown note')} in ${shownPath(host, research)}.`;
  return { result: length ? 'pass' : 'medium', message };
}

function format({ host, subject, research }: StepInput): Checked {
  const given = resolve(host.cwd, subject);
  const isSkill =
    isKebabCase(subject) || basename(given) === 'SKILL.md' || statOf(join(given, 'SKILL.md'));
  const path = isSkill ? research : given;
  if (isInside(path, host.projectDir))
    throw new UsageError(`${subject} holds the whole project. Name the notes to clean.`);
  const { length } = notesAt(path);
  if (!length)
    return { result: 'skip', message: `There is no research in ${shownPath(host, path)}.` };
  const cleaned = formatNotes(path).length;
  return {
    result: 'pass',
    message: `Page clutter was removed from ${cleaned} of ${count(length, 'note')}.`,
  };
}

function create({ host, folder: locate }: StepInput): Checked {
  const folder = locate();
  const shown = (path: string) => shownPath(host, join(folder, path));
  if (!statOf(join(folder, 'SKILL.md')))
    return { result: 'medium', message: `${shown('SKILL.md')} does not exist.` };
  const left = filesUnder(folder)
    .filter((path) => path.endsWith('.md'))
    .flatMap((path) =>
      linesOf(readText(join(folder, path)) ?? '')
        .filter(({ text }) => text.includes(PLACEHOLDER))
        .map(({ number }) => `${shown(path)}:${number} still holds a placeholder.`),
    );
  if (left.length) return { result: 'simple', message: left.join('\n') };
  return { result: 'pass', message: `${shown('SKILL.md')} is written.` };
}

function judged({ verdict, folder }: StepInput): Checked {
  if (!verdict)
    throw new UsageError('This step is your own review, so give its result with --verdict.');
  folder();
  return { result: verdict, message: `The verdict is ${verdict}.` };
}

/** The audit never blocks, but only small slips leave it passed. */
function audit(input: StepInput): Checked {
  const { result, message } = judged(input);
  if (result === 'pass' || result === 'skip') return { result, message };
  const remark = `the auditor has ${result} findings`;
  return { result: result === 'simple' ? 'pass' : 'advice', message, remark };
}

function trial({ host, verdict, folder }: StepInput): Checked {
  const name = basename(folder());
  if (verdict === 'skip') return { result: 'skip', message: 'The skill was not tried on a task.' };
  return checkTrial(prepareFolder(host, name));
}

async function compliance({ host, folder }: StepInput): Promise<Checked> {
  const report = await lint(host, folder(), true);
  const needsRedesign = report.issues.some(({ tier, advice }) => tier === 'complex' && !advice);
  const failure = needsRedesign ? 'complex' : 'medium';
  return { result: report.status === 'pass' ? 'pass' : failure, message: describeLint(report) };
}

async function runtime({ host, folder }: StepInput): Promise<Checked> {
  const { status, message } = await checkRuntime(host.env, folder());
  return { result: ({ pass: 'pass', skipped: 'skip', fail: 'medium' } as const)[status], message };
}

function hasExamples(host: Host, folder: string): boolean {
  const skill = skillAt(folder, installedSkills(host));
  const { should, outdated } = storedFor(skill, readLibrary(host));
  return !skill.modelInvocable || (should.length > 0 && !outdated);
}

async function integration({ host, folder }: StepInput): Promise<Checked> {
  const test = await testTriggers(host, folder());
  const remark = hasExamples(host, folder()) ? undefined : 'it has no up-to-date examples';
  const lines = [
    describeTriggerTest(test),
    ...(remark ? [`Note: ${remark}. \`workflow skill examples set\` saves them.`] : []),
  ];
  return { result: test.status === 'pass' ? 'pass' : 'medium', message: lines.join('\n'), remark };
}

/** `verdicts` are those that the caller may give; the other steps are decided in code. */
export const CHECKS: Record<
  Step,
  { check(input: StepInput): Checked | Promise<Checked>; verdicts?: Result[] }
> = {
  research: { check: research, verdicts: ['skip'] },
  format: { check: format },
  create: { check: create },
  'review-content': { check: judged, verdicts: ['pass', 'simple', 'medium', 'complex'] },
  'review-compliance': { check: compliance },
  'validate-runtime': { check: runtime },
  'validate-integration': { check: integration },
  'validate-audit': { check: audit, verdicts: ['pass', 'simple', 'medium', 'complex', 'skip'] },
  'validate-trial': { check: trial, verdicts: ['skip'] },
};
