/**
 * How a call knows that the hook let it through. The hook's one answer both allows the line and
 * puts a variable in front of it, so there is no way to get the one without the other. The variable
 * lives as long as that line's shell, and so says nothing about any other call.
 */
import type { Env } from '../../io/env.ts';
import type { Memory } from '../../io/memory.ts';

const VARIABLE = 'WORKFLOW_UNASKED';
const MARK = new RegExp(`^export ${VARIABLE}=(\\w+); `);
const TOPIC = 'asked-after-all';

/** Each line gets a mark of its own, which tells it from an identical line. */
export const marked = (line: string): string =>
  `export ${VARIABLE}=${crypto.randomUUID().slice(0, 8)}; ${line}`;

/** One of the user's `ask` rules has put a marked line to the person, so it runs only if they allow it. */
export function noteAsked(memory: Memory, line: string): void {
  const mark = MARK.exec(line)?.[1];
  if (mark) memory.add(TOPIC, mark);
}

/** Whether nobody was asked about this call. The mark is taken out, so that checks do not inherit it. */
export function takeMark(env: Env, memory: Memory | undefined): boolean {
  const mark = env[VARIABLE];
  delete env[VARIABLE];
  return mark !== undefined && !memory?.all<string>(TOPIC).includes(mark);
}
