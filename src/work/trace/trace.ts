import { ITEM_ID } from '../../git/commits/item-ids.ts';
import { readText } from '../../io/files.ts';
import { clip } from '../../io/text.ts';
import { documentPath, fileOf, tasksOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { linesOf } from '../documents/markdown.ts';
import type { Task, TaskList } from '../documents/task-list.ts';
import { type Item, itemsOf } from './items.ts';
import { isSettled } from './kinds.ts';
import { criteriaNamedBy, numberedCriteria } from './numbered.ts';
import { type Scenario, scenariosOf, slugOf } from './scenarios.ts';

interface Link {
  /** A task, gate, item or test scenario. */
  from: string;
  verb: string;
  to: string;
  file: string;
  line: number;
}

export interface Trace {
  items: (Item & { coveredBy: string[] })[];
  links: Link[];
  /** IDs that are not settled and that nothing links to. */
  uncovered: string[];
  /** Links to IDs that do not exist. */
  dangling: Link[];
}

const UNCHANGED = 'unchanged';

const LINK = new RegExp(
  String.raw`\b(validates|mitigates|verifies)\**:\**\s*(${ITEM_ID}(?:(?:,|,? and)?\s*${ITEM_ID})*)`,
  'gi',
);

function linksIn(text: string): { verb: string; to: string }[] {
  return [...text.matchAll(LINK)].flatMap(([, verb = '', targets = '']) =>
    (targets.match(new RegExp(ITEM_ID, 'gi')) ?? []).map((to) => ({
      verb: verb.toLowerCase(),
      to: to.toUpperCase(),
    })),
  );
}

const linksOf = ({ text, details }: Task) => linksIn([text, ...details].join('\n'));

function testPlanLinks(file: string): Link[] {
  let from = 'test plan';
  return linesOf(readText(file) ?? '').flatMap(({ text, heading, fenced, number }) => {
    if (heading) from = heading.title.replace(/\s*\(.*/, '');
    return fenced ? [] : linksIn(text).map((link) => ({ ...link, from, file, line: number }));
  });
}

const asCriterion = ({ id, text, isUnchanged, file, line }: Scenario): Item => ({
  id,
  kind: 'acceptance',
  status: isUnchanged ? UNCHANGED : 'open',
  text,
  file,
  line,
});

/** A task names scenarios by title or ID: `verifies: Over the limit, Under the limit`. */
function linksToScenarios(task: Task, scenarios: Scenario[]): { verb: string; to: string }[] {
  const lists = [task.text, ...task.details].map((line) => /\bverifies\**:(.*)/i.exec(line)?.[1]);
  let named = `-${slugOf(lists.join(' '))}-`;
  // The longest first, so that "Over the limit" is not also read as "The limit".
  return scenarios
    .toSorted((a, b) => b.id.length - a.id.length)
    .flatMap(({ id }) => {
      if (!named.includes(`-${id}-`)) return [];
      named = named.replaceAll(`-${id}-`, '--');
      return { verb: 'verifies', to: id };
    });
}

export function traceOf(work: Work, list: TaskList): Trace {
  const scenarios = scenariosOf(work);
  const criteria = numberedCriteria(work);
  const defined = [...itemsOf(work), ...scenarios.map(asCriterion), ...criteria];
  const linksFrom = (task: Task): Link[] =>
    [
      ...linksOf(task),
      ...linksToScenarios(task, scenarios),
      ...criteriaNamedBy(work, task, criteria).map((to) => ({ verb: 'verifies', to })),
    ].map((link) => ({ ...link, from: task.id, file: fileOf(work, task), line: task.line }));
  const links = [
    ...[...list.tasks, ...list.gates].flatMap(linksFrom),
    ...defined.flatMap(({ id, text, file, line }) =>
      linksIn(text).map((link) => ({ ...link, from: id, file, line })),
    ),
    ...testPlanLinks(documentPath(work, 'test-plan.md')),
  ];
  const items = defined.map((item) => ({
    ...item,
    coveredBy: links.filter(({ to }) => to === item.id).map(({ from }) => from),
  }));
  const ids = new Set(items.map(({ id }) => id));
  return {
    items,
    links,
    uncovered: items
      .filter(({ status }) => status !== UNCHANGED)
      .filter(({ kind, status, coveredBy }) => !coveredBy.length && !isSettled(kind, status))
      .map(({ id }) => id),
    dangling: links.filter(({ to }) => !ids.has(to)),
  };
}

/** The titles of the scenarios that no task says it verifies. */
export function unverifiedScenarios(work: Work): string[] {
  const { uncovered } = traceOf(work, tasksOf(work));
  return scenariosOf(work).flatMap(({ id, title }) => (uncovered.includes(id) ? title : []));
}

export function mermaidOf(list: TaskList, { items, links, uncovered }: Trace): string {
  const nodes = new Map<string, string>();
  const lines = ['flowchart LR'];
  function node(id: string, text = '', style = ''): string {
    const known = nodes.get(id);
    if (known) return known;
    const name = `n${nodes.size + 1}`;
    nodes.set(id, name);
    const label = clip(`${id} ${text}`.trim(), 50).replace(
      /[#"<>&`]/g,
      (character) => `#${character.charCodeAt(0)};`,
    );
    lines.push(`  ${name}["${label}"]${style && `:::${style}`}`);
    return name;
  }
  for (const { id, text, done } of list.tasks) node(id, text, done ? 'done' : '');
  for (const { id, text } of items) node(id, text, uncovered.includes(id) ? 'uncovered' : '');
  const edges = [
    ...list.tasks.flatMap(({ id, after }) =>
      after.map((earlier) => `  ${node(earlier)} --> ${node(id)}`),
    ),
    ...links.map(({ from, verb, to }) => `  ${node(from)} -. ${verb} .-> ${node(to)}`),
  ];
  return [
    ...lines,
    ...edges,
    '  classDef done stroke:#2a2',
    '  classDef uncovered stroke:#d22,stroke-dasharray:4',
  ].join('\n');
}
