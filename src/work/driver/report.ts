import { resolve } from 'node:path';
import { changedFiles } from '../../git/files.ts';
import { findRepository } from '../../git/repository.ts';
import { readText, writeAtomic } from '../../io/files.ts';
import { clip } from '../../io/text.ts';
import { LAYERS } from '../../proof/detect/stack.ts';
import { findingLines, listOf } from '../../proof/wording.ts';
import { documentPath, shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { isPlanless } from '../catalog/planless.ts';
import { appendToLog } from '../notes/notes.ts';
import { caveatLines, caveatsOf, findingsToRead } from '../progress/caveats.ts';
import { standingsOf, statusOf, type TaskStatus } from '../progress/status.ts';
import { traceOf } from '../trace/trace.ts';
import { layersOf } from './agenda.ts';
import { type Drive, type Step, stepOf } from './drive.ts';
import { commitStrategy, isOn } from './flags.ts';
import { type Run, saveRun } from './run.ts';

export function progressLine(work: Work): string {
  const { tasks } = statusOf(work).status;
  const standings = tasks.done > 0 ? ` (${standingsOf(tasks)})` : '';
  const blocked = tasks.blocked > 0 ? `, ${tasks.blocked} blocked` : '';
  return `${work.name}: ${tasks.done} of ${tasks.total} tasks done${standings}${blocked}.`;
}

export const standingLine = ({ id, state, text, reason }: TaskStatus): string =>
  `- ${id} ${state}: ${clip(text, 100)}${reason ? ` (${reason.replace(/\.$/, '')})` : ''}`;

const LAYERS_LABEL = "The project's own commands:";

/** What the log's latest report says of a command, for a run that lost its own record of it. */
function loggedOutcome(work: Work, name: string): string | undefined {
  const lines = readText(documentPath(work, 'log.md'))?.split('\n');
  const latest = lines?.findLast((line) => line.startsWith(LAYERS_LABEL));
  return latest?.match(new RegExp(` ${name} (passed|failed|skipped)`))?.[1];
}

function layersLine(work: Work, run: Run): string {
  const layers = layersOf(work, run);
  const outcomes = LAYERS.map((name) => {
    const layer = layers.find((each) => each.layer === name);
    if (!layer) return `${name} none found`;
    if (layer.isSkipped) return `${name} skipped`;
    const result = run.results[layer.command];
    if (!result) return `${name} ${loggedOutcome(work, name) ?? 'not run'}`;
    return `${name} ${result.passed ? 'passed' : 'failed'}`;
  });
  return `${LAYERS_LABEL} ${outcomes.join(', ')}.`;
}

function uncoveredLines(work: Work): string[] {
  const { items, uncovered } = traceOf(work, tasksOf(work));
  const criteria = items.filter(({ id, kind }) => kind === 'acceptance' && uncovered.includes(id));
  const ids = criteria.map(({ id }) => id);
  return ids.length > 0 ? [`Criteria that no task verifies: ${listOf(ids)}.`] : [];
}

function reportLines({ work, run }: Drive): string[] {
  const all = statusOf(work).boxes;
  const caveats = caveatLines(caveatsOf(all, run));
  if (isOn(run.flags, 'quiet')) return [...caveats, progressLine(work), layersLine(work, run)];
  const toRead = findingLines(findingsToRead(all, run));
  const boxes = all.filter(({ kind, done }) => kind === 'task' || !done);
  const assumptions = new Set(readText(documentPath(work, 'log.md'))?.match(/^Assumed: .*/gm));
  const outputs = Object.entries(isOn(run.flags, 'verbose') ? run.results : {});
  return [
    ...caveats,
    ...(toRead.length > 0 ? ['Findings to read:', ...toRead] : []),
    progressLine(work),
    ...boxes.map(standingLine),
    ...uncoveredLines(work),
    layersLine(work, run),
    ...assumptions,
    ...outputs.map(([command, { output }]) => `$ ${command}\n${output}`),
  ];
}

/** Saves the report of a run that did something, where the flags say. */
export function recordReport(drive: Drive): void {
  const { work, run } = drive;
  if (!run.hasResults || run.isLogged || isOn(run.flags, 'no-file')) return;
  const { output } = run.flags;
  const text = reportLines(drive).join('\n');
  if (output) writeAtomic(resolve(work.root, output), `${text}\n`);
  const file = output ? resolve(work.root, output) : appendToLog(work, text, new Date());
  run.isLogged = true;
  saveRun(work, run);
  if (output) drive.notes.push(`Saved the report in ${shownPath(work, file)}.`);
}

function gitLine({ work, run }: Drive): string {
  const top = findRepository(work.root)?.root;
  if (!top) return 'Nothing was committed: this is not a git repository.';
  if (run.hasLostFlags) return 'Nothing was committed.';
  if (!commitStrategy(run.flags)) return 'Nothing was committed, as asked.';
  const left = (changedFiles(top, 'normal') ?? []).map(({ path }) => path);
  const commits =
    run.commits.length > 0 ? `Commits: ${run.commits.join('; ')}` : 'This run made no commit';
  return `${commits}.${left.length > 0 ? ` Left uncommitted: ${listOf(left)}.` : ''}`;
}

function offerFor({ work, run }: Drive): string {
  const { status } = statusOf(work);
  if (status.tasks.blocked > 0)
    return 'Say what would unblock each blocked task. `workflow task reopen <id>` and `workflow next` go on from there.';
  if (status.next) return 'Offer /workflow:continue for the rest.';
  const review = run.reviewedIn === undefined ? '/workflow:review, ' : '';
  return `Offer ${review}${isPlanless(work) ? '' : '/workflow:done, '}/workflow:publish.`;
}

export function reportStep(drive: Drive): Step {
  const { flags, hasResults, reviewedIn, results } = drive.run;
  const hadSetbacks =
    reviewedIn !== undefined || Object.values(results).some(({ passed }) => !passed);
  const jira = ['post-to-jira', 'update-jira'].filter((name) => isOn(flags, name));
  return stepOf(
    'report',
    ...reportLines(drive),
    gitLine(drive),
    '',
    isOn(flags, 'publish') && 'Run `workflow publish create`, with a short summary on stdin.',
    jira.length > 0 && `Follow \`workflow guide tickets\` for --${jira.join(' and --')}.`,
    `The run is over. Give the user this report in its order, and call no task proven that is only checked. ${offerFor(drive)}`,
    hasResults &&
      hadSetbacks &&
      'If a dead end or a finding would trip the next person too, propose it as a lesson: `workflow guide lessons`.',
  );
}
