import { detectProject } from '../../proof/detect/detect.ts';
import { LAYERS } from '../../proof/detect/stack.ts';
import type { Work } from '../catalog/layouts.ts';
import { findPhase, type Task, type TaskList } from '../documents/task-list.ts';
import { blockedReason, isInHand } from '../evidence/read.ts';
import { isDue } from '../evidence/verify.ts';
import { schedule } from '../planning/batches.ts';
import { statusOf } from '../progress/status.ts';
import { batchLimit, isOn } from './flags.ts';
import { type Run, stampOf } from './run.ts';

/** Where a run stands. Working it out runs nothing and writes nothing. */
export interface Agenda {
  /** The tasks and gates that the run covers. */
  scope: Pick<TaskList, 'tasks' | 'gates'>;
  /** The open tasks, as the batches in which they would be handed out. */
  batches: Task[][];
  inHand: Task[];
  /** What is to be handed out now: nothing while tasks are in hand. */
  toStart: Task[];
  blocked: Task[];
  /** Done tasks and open gates of phases in which nothing is left to do. */
  toClose: Task[];
  /** Done tasks whose files changed since, or whose check failed when it last ran. */
  doubted: Task[];
  isClosing: boolean;
  /** No task is left that could be worked on. */
  isAtEnd: boolean;
}

export interface Layer {
  layer: (typeof LAYERS)[number];
  command: string;
  isSkipped: boolean;
}

const SKIPPED_BY = { test: 'skip-tests', lint: 'skip-lint', typecheck: '' };

/** The project's own test, lint and type-check commands. */
export function layersOf(work: Work, { flags, skipped }: Run): Layer[] {
  const { commands } = detectProject(work.root);
  return LAYERS.flatMap((layer) => {
    const command = commands[layer];
    if (!command) return [];
    return {
      layer,
      command,
      isSkipped: isOn(flags, SKIPPED_BY[layer]) || skipped.includes(command),
    };
  });
}

/** A task's own check always runs, so this applies to gates and detected commands alone. */
export function waivedCommands(work: Work, run: Run): string[] {
  const layers = layersOf(work, run).filter(({ isSkipped }) => isSkipped);
  return [...run.skipped, ...layers.map(({ command }) => command)];
}

function batchesIn(work: Work, list: TaskList, tasks: Task[], limit: number): Task[][] {
  const { batches } = schedule(list, tasks, limit, (task) => blockedReason(work, task));
  const open = tasks.filter(({ done }) => !done);
  const taskOf = ({ id, text }: { id: string; text: string }) =>
    open.find((task) => task.id === id && task.text === text) ?? [];
  return batches.map((batch) => batch.tasks.flatMap(taskOf));
}

export function doubtedAmong(work: Work, tasks: Task[]): Task[] {
  const doubted = statusOf(work).boxes.filter(
    ({ state, check }) => state === 'stale' || (state === 'unproven' && check),
  );
  return tasks.filter((task) => doubted.some(({ id }) => id === task.id));
}

export function agendaOf(work: Work, list: TaskList, run: Run): Agenda {
  const onlyPhase = run.flags['only-phase'];
  const scope = onlyPhase ? findPhase(list, onlyPhase) : list;
  const batches = batchesIn(work, list, scope.tasks, batchLimit(run.flags));
  const inHand = scope.tasks.filter((task) => isInHand(work, task));
  const toStart = inHand.length > 0 ? [] : (batches[0] ?? []);
  const blocked = [...scope.tasks, ...scope.gates].filter((box) => blockedReason(work, box));
  const [current] = [...inHand, ...toStart];

  const waived = waivedCommands(work, run);
  const isOpenGate = (gate: Task) =>
    !gate.done &&
    !blocked.includes(gate) &&
    !waived.includes(gate.check ?? '') &&
    isDue(list, gate);
  const isUnclosed = (task: Task) => task.done && !run.closed.includes(stampOf(work, task));
  const unclosed = [...scope.tasks.filter(isUnclosed), ...scope.gates.filter(isOpenGate)];
  const toClose = unclosed.filter((box) => !current || box.phase !== current.phase);

  const doubted = doubtedAmong(work, scope.tasks);
  // A blocked task's half-made change would fail them again, however often they are tried.
  const needsReproof = !current && blocked.length === 0 && doubted.length > 0;
  const hasReason = toClose.length > 0 || needsReproof || run.repairs > 0;
  const isClosing = inHand.length === 0 && hasReason;
  return {
    scope,
    batches,
    inHand,
    toStart,
    blocked,
    toClose,
    doubted,
    isClosing,
    isAtEnd: !current,
  };
}
