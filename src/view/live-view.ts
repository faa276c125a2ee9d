// This runs inside Claude Code, so neither it nor its imports can use the API of Node.
import type { Client, On } from '../../types/hooks-module.ts';
import { boardOf, boardText, notice, type Row } from './board.ts';
import { drawBoard, drawLine } from './draw.ts';
import { lineOf } from './line.ts';
import { oneAtATime } from './one-at-a-time.ts';
import type { Report } from './report.ts';

const BOARD = 'workflow-board';
const CAN_CHANGE_WORK = /^(Bash|PowerShell|Agent|\w*(Edit|Write|Worktree))$/;
const KEYS = notice('↑↓ to scroll, Esc to close', 'dim');
const USUAL_COLUMNS = 80;
/** Rows wrap in a narrow terminal. The client shrinks a pane that is taller than what it holds. */
const MOST_LINES_PER_ROW = 4;

let latest: Report | { error: string } | undefined;
/** Until something is drawn, as under `claude -p`, no event starts a process. */
let isOnScreen = false;
const inTurn = oneAtATime();

async function askCli($: Client): Promise<typeof latest> {
  try {
    const argv = ['sh', `${$.plugin.root}/bin/workflow`, 'board', '--json'];
    const env = { CLAUDE_PROJECT_DIR: await $.session.root() };
    const { exitCode, stdout, stderr } = await $.process.run(argv, { env });
    return exitCode === 0 ? JSON.parse(stdout) : { error: stderr };
  } catch (error) {
    return { error: String(error) };
  }
}

function refresh($: Client): Promise<void> {
  return inTurn(async () => {
    const before = JSON.stringify(latest);
    latest = await askCli($);
    if (JSON.stringify(latest) !== before) $.ui.invalidate('ui.render');
  });
}

/** A timer outlives the hook that set it, so neither a prompt nor a tool waits for the CLI. */
function refreshLater($: Client): void {
  if (isOnScreen) $.clock.after(0, () => refresh($));
}

function boardRows(): Row[] {
  if (latest && 'work' in latest) return boardOf(latest.work);
  return [latest ? notice(`The work could not be read: ${latest.error}`, 'red') : notice('…')];
}

export function addLiveView(on: On): void {
  on('session.start', async ($, event, next) => {
    await $.command.register({
      name: 'workflow-board',
      description: 'Show the tasks of the active work and their standing, with no model call',
      immediate: true,
    });
    return next(event);
  });

  // The person may have edited the plan between turns.
  on('turn.start', ($, event, next) => {
    refreshLater($);
    return next(event);
  });

  on('tool.call', async ($, event, next) => {
    const result = await next(event);
    if (CAN_CHANGE_WORK.test(event.tool)) refreshLater($);
    return result;
  });

  on('turn.complete', ($, event, next) => {
    refreshLater($);
    return next(event);
  });

  on('command.run', { command: 'workflow-board' }, async ($) => {
    await refresh($);
    const rows = boardRows();
    const pane = await $.ui.open({
      id: BOARD,
      title: 'workflow',
      rows: (rows.length + 1) * MOST_LINES_PER_ROW,
      focus: true,
      closeOnEscape: true,
    });
    const isSeen = isOnScreen && pane?.isPlaced !== false;
    return isSeen ? {} : { text: boardText(rows) };
  });

  on('ui.render', { component: 'Pane', requestId: 'workflow-board' }, ($, event) =>
    drawBoard($.ui.resolve(event), [KEYS, ...boardRows()]),
  );

  on('ui.render', { component: 'AbovePrompt' }, ($, event, next) => {
    if (!isOnScreen) {
      isOnScreen = true;
      refreshLater($);
    }
    const work = latest && 'work' in latest && latest.showLine && latest.work;
    if (!work || event.props.hasSurvey) return next(event);
    return drawLine($.ui.resolve(event), lineOf(work, event.props.bodyColumns ?? USUAL_COLUMNS));
  });
}
