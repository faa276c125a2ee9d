import { purposeOf } from '../work/catalog/contents.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { isPlanless } from '../work/catalog/planless.ts';
import { caveatLines } from '../work/progress/caveats.ts';
import { standingsOf, statusOf, type TaskStatus } from '../work/progress/status.ts';
import { unverifiedScenarios } from '../work/trace/trace.ts';
import { asText, capped, findingItem } from './markdown-text.ts';

const START = '<!-- workflow:start -->';
const END = '<!-- workflow:end -->';
const MAX_ITEMS = 25;

const cell = (text: string): string => asText(text, 200);

const row = ({ id, text, state, reason, check }: TaskStatus): string => {
  const why =
    state === 'checked' || state === 'blocked' ? reason?.replace(/\. To prove it.*/, '') : '';
  const command = check ? `<code>${cell(check)}</code>` : '';
  return `| ${cell(`${id} ${text}`)} | ${state}${why ? `: ${cell(why)}` : ''} | ${command} |`;
};

const section = (title: string, lines: string[]): string[] =>
  lines.length > 0 ? [`### ${title}`, capped(lines, MAX_ITEMS).join('\n')] : [];

/** Evidence from before there were findings only names these. */
const followedIn = ({ id, followed, findings }: TaskStatus): string[] =>
  followed && !findings
    ? [`- ${asText(`${id} now expects new behaviour: ${followed.join(', ')}`)}`]
    : [];

/** What was skipped, failing or excused comes first, and the count of proven tasks last. */
function evidenceOf(work: Work): string[] {
  const { status, boxes } = statusOf(work);
  const { done, total } = status.tasks;
  const standings = done > 0 ? `: ${standingsOf(status.tasks)}` : '';
  // A small fix's task list is not committed, so a reader could not open it.
  const place = isPlanless(work) ? '' : ` in \`${status.path}\``;
  const item = (text: string) => `- ${asText(text)}`;
  const findings = [...status.findings.map(findingItem), ...boxes.flatMap(followedIn)];
  const head = ['| Task | State | Check |', '| --- | --- | --- |'];
  const warnings = [
    ...section('Skipped, failing or excused', caveatLines(status.caveats).map(item)),
    ...section('Findings to read', findings),
  ];
  return [
    '## Evidence',
    ...(warnings.length > 0 ? [...warnings, '### Tasks'] : []),
    `${done} of ${total} tasks${place} are done${standings}.`,
    [...head, ...capped(boxes.map(row))].join('\n'),
    ...section('Scenarios that no task verifies', unverifiedScenarios(work).map(item)),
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
  const evidence = part.search(/\n\n## Evidence\n\n(\d+ of \d+ tasks |### (Skipped,|Findings) )/);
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
