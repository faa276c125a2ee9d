import { findingLines } from '../proof/wording.ts';
import { caveatLines } from '../work/progress/caveats.ts';
import type { TaskStatus } from '../work/progress/status.ts';
import { bar, tally } from './progress.ts';
import type { WorkReport } from './report.ts';
import { joined, LOOKS, type Span, span, type Tone } from './spans.ts';

/** A body that is too long wraps beside its label. */
export interface Row {
  label: Span[];
  body: Span[];
}

const BAR_WIDTH = 10;
const STATE_WIDTH = 'unproven'.length;
const BLANK: Row = { label: [], body: [] };

export const notice = (text: string, tone?: Tone): Row => ({ label: [], body: [span(text, tone)] });

function heading({ name, tasks, status }: WorkReport): Row {
  const progress = [...bar(tasks, BAR_WIDTH), span(` ${tasks.done}/${tasks.total}  `, 'dim')];
  const facts = [span(status.replace('-', ' ')), ...tally(tasks, 'words')];
  return {
    label: [],
    body: [span(`${name} `, 'bold'), ...(tasks.total > 0 ? progress : []), ...joined(facts, ', ')],
  };
}

function outcomeOf({ passed, exitCode }: NonNullable<TaskStatus['lastRun']>): string {
  if (passed) return 'passed';
  return exitCode ? `failed with exit code ${exitCode}` : 'failed';
}

function lastCheck(boxes: TaskStatus[]): Row[] {
  const timeOf = (box: TaskStatus) => box.lastRun?.at ?? '';
  const latest = boxes.toSorted((a, b) => timeOf(a).localeCompare(timeOf(b))).at(-1);
  if (!latest?.lastRun) return [];
  const { id, lastRun, check } = latest;
  const outcome = span(`${id} ${outcomeOf(lastRun)}`, lastRun.passed ? 'green' : 'red');
  const command = check ? [span(`  ${check}`, 'dim')] : [];
  return [{ label: [span('Last check: ', 'dim')], body: [outcome, ...command] }];
}

function remarksOn({ state, reason, lastRun }: TaskStatus): string[] {
  const failure = state === 'failing' && lastRun && `its check ${outcomeOf(lastRun)}`;
  return [reason ?? failure].filter((remark) => typeof remark === 'string');
}

function taskRows(box: TaskStatus, idWidth: number): Row[] {
  const { mark, tone } = LOOKS[box.state];
  const standing = span(`${mark} ${box.state.padEnd(STATE_WIDTH)} `, tone);
  const id = span(`${box.id.padEnd(idWidth)} `, 'dim');
  const indent = span(' '.repeat(standing.text.length + id.text.length));
  const optional = box.optional ? [span(' (optional)', 'dim')] : [];
  return [
    { label: [standing, id], body: [span(box.text), ...optional] },
    ...remarksOn(box).map((remark) => ({ label: [indent], body: [span(remark, tone)] })),
  ];
}

function phaseHeading({ phases }: WorkReport, number: string | null): Row[] {
  const phase = phases.find((each) => each.number === number);
  if (!phase) return [];
  const body = [span(phase.title, 'bold'), span(`  ${phase.done}/${phase.total}`, 'dim')];
  return [{ label: [], body }];
}

function taskList(work: WorkReport): Row[] {
  const { boxes } = work;
  const idWidth = boxes.reduce((widest, { id }) => Math.max(widest, id.length), 0);
  return boxes.flatMap((box, index) => {
    const opensPhase = box.phase !== boxes[index - 1]?.phase;
    const above = opensPhase ? [BLANK, ...phaseHeading(work, box.phase)] : [];
    return [...above, ...taskRows(box, idWidth)];
  });
}

/** What changes most comes first, since a long board has to be scrolled. */
export function boardOf(work: WorkReport | null): Row[] {
  if (!work) return [notice('No work is active. Start some with /workflow:go.')];
  return [
    heading(work),
    ...[...caveatLines(work.caveats), ...findingLines(work.findings)].map((line) =>
      notice(line, 'yellow'),
    ),
    ...lastCheck(work.boxes),
    ...work.problems.map((problem) => notice(problem, 'yellow')),
    ...taskList(work),
  ];
}

export function boardText(rows: Row[], paint = (_: Tone, text: string) => text): string {
  const painted = ({ text, tone }: Span) => (tone ? paint(tone, text) : text);
  return rows.map(({ label, body }) => [...label, ...body].map(painted).join('')).join('\n');
}
