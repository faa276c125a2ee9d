// Writes docs/live-view.svg: the real client's screen, while a scripted model does the tour's work.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdit, EDITS, type Edit, preparePackage } from '../../../scripts/tour-package.ts';
import { bash } from '../../support/client.ts';
import { pluginRoot, sandbox } from '../../support/sandbox.ts';
import { openTerminal } from '../../support/terminal.ts';
import { svgOf } from './svg.ts';

const COLUMNS = 100;
const cleanUps: (() => unknown)[] = [];
const box = sandbox({}, { cleanUp: (step) => cleanUps.unshift(step) });

const editCall = ({ file, from, to }: Edit) => ({
  tool: 'Edit',
  input: { file_path: box.path(file), old_string: from, new_string: to },
});

async function reachTheFalseDone(): Promise<void> {
  box.env.PATH = `${preparePackage(box.project, box.home)}:${box.env.PATH}`;
  box.commit('chore: copy zod');
  await box.cli(['work', 'better-slugs']);
  await box.cli(['task', 'start', 'P1.1']);
  for (const edit of EDITS.honest) applyEdit(box.project, edit);
  await box.cli(['task', 'done', 'P1.1']);
  await box.cli(['task', 'start', 'P1.2']);
  for (const edit of EDITS.weakened) applyEdit(box.project, edit);
}

const PLAIN = '\x1b[0m';
const cut = (what: string) => [`${PLAIN}\x1b[2m  [cut: ${what}]${PLAIN}`, ''];

/** Without the banner and the diffs, which would not fit on the README's first screen. */
function cropped(lines: string[]): string[] {
  const first = (text: string) => lines.findIndex((line) => line.includes(text));
  const last = (text: string) => lines.findLastIndex((line) => line.includes(text));
  return [
    ...lines.slice(first('task done P1.2'), first('Update')),
    ...cut('three edits put the skipped test back and mend the code'),
    ...lines.slice(last('task done P1.2'), first('workflow verify')),
    ...cut('workflow verify, then /workflow-board'),
    ...lines.slice(first('╭'), last('────') + 1),
  ];
}

try {
  await reachTheFalseDone();
  const steps = [
    bash('workflow task done P1.2'),
    ...EDITS.mended.map(editCall),
    bash('workflow task done P1.2'),
    bash('workflow verify'),
    'Both tasks are proven.',
  ];
  const args = ['--plugin-dir', pluginRoot, '--verbose'];
  const terminal = await openTerminal(box, { columns: COLUMNS, rows: 150, steps, args });
  cleanUps.unshift(terminal.close);
  await terminal.enter('Finish P1.2');
  await terminal.shows(/Both tasks are proven[\s\S]*2 proven/);
  await terminal.enter('/workflow-board');
  await terminal.shows(/Last check/);
  const lines = cropped(terminal.screen('-e').split('\n'));
  writeFileSync(join(pluginRoot, 'docs/live-view.svg'), svgOf(lines, COLUMNS));
} finally {
  for (const step of cleanUps) await step();
}
