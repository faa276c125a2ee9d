import type { Status, TaskStatus } from '../work/progress/status.ts';

/** What `workflow board --json` prints: all that the live view knows. */
export interface Report {
  /** Whether the person wants the line above the prompt. */
  showLine: boolean;
  /** Null when no work is active. */
  work: WorkReport | null;
}

export interface WorkReport extends Status {
  boxes: TaskStatus[];
}
