import { clip, oneLine } from '../io/text.ts';
import { purposeOf } from '../work/catalog/contents.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { standingsOf, statusOf, type TaskStatus } from '../work/progress/status.ts';
import { unverifiedScenarios } from '../work/trace/trace.ts';

const START = '<!-- workflow:start -->';
const END = '<!-- workflow:end -->';
/** GitHub refuses a description of more than 65,536 characters. */
const MAX_ROWS = 100;

const asText = (text: string): string => oneLine(text).replaceAll('<', '&lt;');
const cell = (text: string): string => asText(clip(text, 200)).replaceAll('|', '\\|');

const row = ({ id, text, state, reason, check }: TaskStatus): string => {
  const why =
    state === 'checked' || state === 'blocked' ? reason?.replace(/\. To prove it.*/, '') : '';
  const command = check ? `<code>${cell(check)}</code>` : '';
  return `| ${cell(`${id} ${text}`)} | ${state}${why ? `: ${cell(why)}` : ''} | ${command} |`;
};

function changedTests({ id, testChange, followed }: TaskStatus): string[] {
  const notes = [testChange, followed && `now expects new behaviour: ${followed.join(', ')}`];
  return notes.flatMap((note) => (note ? `- ${asText(id)}: ${asText(clip(note, 500))}` : []));
}

const capped = (lines: string[]): string[] =>
  lines.length > MAX_ROWS
    ? [...lines.slice(0, MAX_ROWS), '', `${lines.length - MAX_ROWS} more are left out.`]
    : lines;

function evidenceOf(work: Work): string[] {
  const { status, boxes } = statusOf(work);
  const { done, total } = status.tasks;
  const standings = done > 0 ? `: ${standingsOf(status.tasks)}` : '';
  const changed = boxes.flatMap(changedTests);
  const unverified = unverifiedScenarios(work).map(
    (scenario) => `- ${asText(clip(scenario, 200))}`,
  );
  const head = ['| Task | State | Check |', '| --- | --- | --- |'];
  const table = [...head, ...capped(boxes.map(row))].join('\n');
  return [
    '## Evidence',
    `${done} of ${total} tasks in \`${status.path}\` are done${standings}.`,
    table,
    ...(changed.length > 0 ? ['### Changed tests', capped(changed).join('\n')] : []),
    ...(unverified.length > 0
      ? ['### Scenarios that no task verifies', capped(unverified).join('\n')]
      : []),
  ];
}

/** The model's summary, or else the plan's purpose, followed by what code knows. */
export function describeBranch(parts: {
  summary: string;
  work?: Work;
  commits: string[];
  tickets: string[];
}): string {
  const { summary, work, commits, tickets } = parts;
  return [
    summary.trim().replaceAll(END, '') || (work && purposeOf(work)),
    tickets.length > 0 && `Refs: ${tickets.join(', ')}`,
    ...(work ? evidenceOf(work) : []),
    '## Commits',
    capped(commits.map((commit) => `- ${asText(commit)}`)).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A description, cut at our markers. Undefined when it has no part of ours. */
function aroundOurPart(existing: string) {
  const [start, end] = [existing.indexOf(START), existing.indexOf(END)];
  if (start < 0 || end < start) return undefined;
  return {
    before: existing.slice(0, start),
    ours: existing.slice(start + START.length, end),
    after: existing.slice(end + END.length),
  };
}

/** The summary in a description that we wrote: what stands before the parts that code adds. */
export function summaryIn(existing: string): string {
  const { ours = '' } = aroundOurPart(existing) ?? {};
  // GitHub's editor saves with CRLF.
  const part = `\n\n${ours.replaceAll('\r\n', '\n').trim()}`;
  const evidence = part.search(/\n\n## Evidence\n\n\d+ of \d+ tasks in /);
  const own = evidence >= 0 ? evidence : part.lastIndexOf('\n\n## Commits\n');
  const summary = own < 0 ? part : part.slice(0, own);
  return summary.replace(/\n\nRefs: .*$/, '').trim();
}

/** Replaces our part of a description, and keeps what people wrote around it. */
export function withOurPart(existing: string, part: string): string {
  const around = aroundOurPart(existing);
  const block = `${START}\n${part}\n${END}`;
  if (around) return around.before + block + around.after;
  return existing.trim() ? `${existing.trimEnd()}\n\n${block}` : block;
}
