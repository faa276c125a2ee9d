import { markOf, readBox } from './box.ts';
import { listedFiles } from './file-list.ts';
import type { Line } from './markdown.ts';
import { offeredCheckIn } from './offered-check.ts';
import { addPhase, emptyList, enter, type Phase, type Task, type TaskList } from './task.ts';

/** Plans are written in their author's language. */
const WORD = '[Tt]ask|TASK|Tarea|Tarefa|Tâche|Aufgabe|Задача|任务|任務|タスク|작업|태스크';
const ID = String.raw`[A-Z]{0,3}-?\d+(?:[.-]\d+)*[a-zA-Z]?|[A-Z](?:\.\d+)?`;
const OPENING = String.raw`(?:\[[ xX]\])?[^\p{L}\d\r\n]{0,8}(?:${WORD}) ?#?(${ID})(?![\p{L}\d])`;
const TASK_TITLE = new RegExp(String.raw`^${OPENING}\s*([:：.)—–-]*)\s*(.*)`, 'u');
const TASK_HEADING = new RegExp(`^#{2,6} ${OPENING}`, 'mu');
const GROUP = /^[^\p{L}\d]*(?:phase|chunk|part|stage|wave|milestone)\s+(\d+(?:\.\d+)?|[a-z])\b/iu;
const STEP = /^[^\p{L}\d]*(step\s+\d|files\b)/iu;
/** How people mark a heading whose steps have no boxes. */
const FINISHED = /\[[xX]\]|[✅✓✔]|[([](?:[Dd]one|DONE|[Cc]ompleted?|COMPLETED?)[)\]]/g;

interface Headed {
  heading: Line;
  writtenId: string;
  text: string;
  body: Line[];
}

/** Quicker than reading the tasks, for telling a plan from the design notes beside it. */
export const hasTaskHeading = (document: string): boolean => TASK_HEADING.test(document);

function bodyOf(lines: Line[], heading: Line): Line[] {
  const level = heading.heading?.level ?? 0;
  const endsIt = ({ heading: next }: Line) => next && next.level <= level && !STEP.test(next.title);
  let end = heading.number;
  while (end < lines.length && !endsIt(lines[end] as Line)) end++;
  return lines.slice(heading.number, end);
}

function headedTasks(lines: Line[]): Headed[] {
  const titled = lines.flatMap((heading) => {
    const [, writtenId, separator, text = ''] = TASK_TITLE.exec(heading.heading?.title ?? '') ?? [];
    return writtenId ? { heading, writtenId, separator, text } : [];
  });
  const found: Headed[] = [];
  for (const { heading, writtenId, separator, text } of titled) {
    const isDocumentTitle = heading === titled[0]?.heading && heading.heading?.level === 1;
    if (isDocumentTitle && titled[1] && titled[1].heading.heading?.level !== 1) continue;
    const isInsideLast = heading.number <= (found.at(-1)?.body.at(-1)?.number ?? 0);
    // Such as "Task 2 notes", further down.
    const isMention = !separator && found.some((earlier) => earlier.writtenId === writtenId);
    if (!isInsideLast && !isMention)
      found.push({ heading, writtenId, text, body: bodyOf(lines, heading) });
  }
  return found;
}

/** The text as an implementer needs it, and the same whether or not a step is ticked. */
function withoutMark(line: Line): string {
  const box = line.fenced ? undefined : readBox(line.text);
  return box ? `${/^\s*/.exec(line.text)?.[0]}- ${box.content}` : line.text.trimEnd();
}

function taskOf({ heading, writtenId, text, body }: Headed) {
  const marks = body.flatMap((line) => {
    const box = line.fenced ? undefined : readBox(line.text);
    return box && !box.isDropped ? markOf(line, box) : [];
  });
  const isContent = (line: Line) => line.fenced || !/^(-{3,})?$/.test(line.text.trim());
  const content = body.filter(isContent);
  const title = heading.heading?.title ?? '';
  return {
    form: 'heading',
    writtenId,
    text: text.replace(FINISHED, '').trim() || title,
    line: heading.number,
    lastLine: (content.at(-1) ?? heading).number,
    marks,
    done: marks.length > 0 ? marks.every(({ done }) => done) : title.search(FINISHED) >= 0,
    details: content.map(withoutMark),
    files: listedFiles(body),
    offeredCheck: offeredCheckIn(body),
    ...(/\(optional\)/i.test(title) && { optional: true }),
  } satisfies Partial<Task>;
}

/** Reads a plan in which each `### Task 1: …` is a task, and the boxes under it are its steps. */
export function readHeadedTasks(lines: Line[]): TaskList {
  const list = emptyList();
  const byHeading = new Map(headedTasks(lines).map((headed) => [headed.heading, headed]));
  let group: { phase: Phase; level: number } | undefined;
  for (const line of lines) {
    if (!line.heading || line.number <= (list.tasks.at(-1)?.lastLine ?? 0)) continue;
    const { level, title } = line.heading;
    const headed = byHeading.get(line);
    const number = GROUP.exec(title)?.[1];
    if (headed && /^~~|^[^~]*[:：.—–-]\s*~~/.test(title)) {
      list.dropped.push({ id: headed.writtenId, line: line.number });
    } else if (headed) enter(list, { ...taskOf(headed), phase: group?.phase });
    else if (number) group = { phase: addPhase(list, number, title, line.number), level };
    else if (group && level <= group.level) group = undefined;
  }
  return list;
}
