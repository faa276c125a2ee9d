import { oneLine } from '../../io/text.ts';
import { pathsIn } from './file-list.ts';
import { codeSpansIn, type Line } from './markdown.ts';
import { emptyList, enter, type TaskList } from './task.ts';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const FOR_THE_USER =
  'This is a checkpoint for the user. Put it to them, and finish it only on their answer; if nobody can answer, block it.';

/** The elements hold markdown and shell with bare `<` and `&`, which no XML parser would take. */
function child(element: string, name: string): string | undefined {
  const content = new RegExp(`<${name}>([^]*?)</${name}>`).exec(element)?.[1];
  return content?.replace(/&(\w+);/g, (all, entity) => ENTITIES[entity] ?? all).trim();
}

function offeredCheckOf(element: string): string | undefined {
  const automated = child(element, 'automated');
  const isCommand = automated && /^[a-z.!([][^\n]*$/.test(automated);
  if (isCommand) return automated;
  const verify = automated ?? child(element, 'verify') ?? '';
  return codeSpansIn(verify).find((span) => span.includes(' '));
}

function enterElement(list: TaskList, lines: Line[]): void {
  const element = lines.map(({ text }) => text).join('\n');
  // In a decision, each option has a name.
  const [name] = ['decision', 'name', 'what-built', 'action'].flatMap(
    (tag) => child(element, tag) ?? [],
  );
  const [lead = '', writtenId] = /^Task (\d+[a-z]?)\s*[:.—–-]\s*/.exec(name ?? '') ?? [];
  enter(list, {
    form: 'element',
    writtenId,
    text: oneLine(name?.slice(lead.length).split('\n')[0] ?? 'Unnamed task'),
    line: lines[0]?.number ?? 1,
    lastLine: lines.at(-1)?.number ?? 1,
    details: [
      ...(/^\s*<task[^>]* type=["']checkpoint:/.test(element) ? [FOR_THE_USER] : []),
      ...lines.slice(1, -1).flatMap(({ text }) => text.trimEnd() || []),
    ],
    files: (child(element, 'files') ?? '')
      .split('\n')
      .flatMap((entry) => pathsIn(entry.replace(/^\s*[-*] /, ''))),
    offeredCheck: offeredCheckOf(element),
  });
}

/** Reads GSD's plans, where each `<task>` element is a task. */
export function readTaskElements(lines: Line[]): TaskList {
  const list = emptyList();
  let opening: Line | undefined;
  for (const line of lines) {
    if (!line.fenced && /^\s*<task[\s>]/.test(line.text)) opening = line;
    if (!opening || !/<\/task>\s*$/.test(line.text)) continue;
    enterElement(list, lines.slice(opening.number - 1, line.number));
    opening = undefined;
  }
  return list;
}
