import { isItemId } from '../../git/commits/item-ids.ts';
import { isFile, readText } from '../../io/files.ts';
import { documentPath, originFile, purposeOf, shownPath, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { linesOf, paragraphNamed } from '../documents/markdown.ts';
import type { TaskList } from '../documents/task-list.ts';
import { definingDocuments, type Item } from '../trace/items.ts';
import { KINDS, kindOf, statusesOf } from '../trace/kinds.ts';
import { type Trace, traceOf } from '../trace/trace.ts';
import { citationFlaws } from './citations.ts';
import type { Finding, Flaw } from './finding.ts';
import { checklistFlaws, isFullPlan, outlineFlaws, unassignedFiles } from './plan-rules.ts';
import { numberingFlaws, orderFlaws, phaseFlaws } from './task-rules.ts';

const inFile = (file: string, flaws: Flaw[]): Finding[] =>
  flaws.map((flaw) => ({ ...flaw, file: flaw.file ?? file }));

/** The outline and the phase format are ours, so other layouts and adopted plans are not held to them. */
function nativeFindings(work: Work, list: TaskList): Finding[] {
  const planFile = documentPath(work, 'plan.md');
  const planText = isFile(originFile(work)) ? undefined : readText(planFile);
  const plan = linesOf(planText ?? '');
  const isFull = planText !== undefined && (isFullPlan(plan) || !paragraphNamed(plan, /^goal$/));
  const isPhased =
    isFull ||
    list.phases.length > 1 ||
    list.phases.some(({ labels }) => labels.has('deliverable') || labels.has('phase complete'));

  const flaws = [...numberingFlaws(list), ...(isPhased ? list.phases.flatMap(phaseFlaws) : [])];
  if (list.tasks.length === 0) flaws.push({ line: 1, message: 'There are no tasks.' });
  if (!isPhased && !purposeOf(work) && !list.phases[0]?.labels.has('goal'))
    flaws.push({ line: 1, message: 'A small plan needs a **Goal:**' });
  return [
    ...inFile(planFile, [
      ...(isFull ? outlineFlaws(plan) : []),
      ...checklistFlaws(plan),
      ...unassignedFiles(plan, list.tasks),
    ]),
    ...inFile(work.tasksFile, flaws),
  ];
}

function taskFindings(work: Work, list: TaskList): Finding[] {
  const order = inFile(work.tasksFile, orderFlaws(list));
  return work.layout === 'native' ? [...order, ...nativeFindings(work, list)] : order;
}

function definitionFlaw(work: Work, item: Item, items: Item[]): string | undefined {
  const first = items.find(({ id }) => id === item.id) ?? item;
  const place = `${shownPath(work, first.file)}:${first.line}`;
  if (first !== item)
    return `${item.id} is already defined at ${place}. Mention it inside a sentence instead.`;
  const statuses = statusesOf(item.kind);
  if (statuses.includes(item.status)) return undefined;
  return `${item.id} can be ${statuses.join(', ')}; not ${item.status}.`;
}

function linkFlaw({ from, verb, to }: Trace['links'][number], exists: boolean): string | undefined {
  if (!exists) return `${from} ${verb} ${to}, which does not exist.`;
  const isMisused = verb === KINDS.risk.verb && kindOf(to) !== 'risk';
  return isMisused ? `Only a risk is mitigated, and ${to} is not one.` : undefined;
}

function itemFindings(work: Work, list: TaskList): Finding[] {
  const { items, links, dangling } = traceOf(work, list);
  const at = ({ file, line }: Omit<Finding, 'message'>, message: string | undefined) =>
    message ? [{ file, line, message }] : [];
  const own = items.filter(({ id }) => isItemId(id));
  return [
    ...own.flatMap((item) => at(item, definitionFlaw(work, item, own))),
    ...links.flatMap((link) => at(link, linkFlaw(link, !dangling.includes(link)))),
  ];
}

/** With `documentsOnly`, checks what brainstorm and research write, before there is a plan. */
export function validateWork(work: Work, documentsOnly = false): Finding[] {
  const list = tasksOf(work);
  const changed = new Set(list.tasks.flatMap(({ done, files }) => (done ? files : [])));
  const findings = [
    ...(documentsOnly ? [] : taskFindings(work, list)),
    ...itemFindings(work, list),
    ...definingDocuments(work).flatMap((file) =>
      inFile(file, citationFlaws(linesOf(readText(file) ?? ''), work.root, changed)),
    ),
  ];
  return findings
    .map((finding) => ({ ...finding, file: shownPath(work, finding.file) }))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}
