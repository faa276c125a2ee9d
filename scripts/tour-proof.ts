import type { Playground } from './playground.ts';
import { applyEdit, CHECK, EDITS, type Edit, preparePackage } from './tour-package.ts';
import { show, workflowIn } from './tour-steps.ts';

function tourEveryday(ground: Playground): void {
  const cli = workflowIn(ground);
  const prove = () => cli('prove', '--check', CHECK).replace(/^(Proving|\[\d).*\n/gm, '');

  ground.send({ hook_event_name: 'UserPromptSubmit', prompt: 'Split slugs at a colon' });
  ground.send({ hook_event_name: 'PreToolUse', tool_name: 'Agent', tool_input: {} });
  for (const edit of EDITS.shortcut) applyEdit(ground.project, edit);
  const stop = ground.send({ hook_event_name: 'Stop', last_assistant_message: 'Done.' });
  show(
    'You ask for a small change. Claude breaks a test, skips it and says "Done". You see',
    stop.systemMessage,
  );
  show('workflow prove runs the old and the new tests', prove());
  for (const edit of EDITS.shortcutMended) applyEdit(ground.project, edit);
  show('Claude puts the test back and mends the code. workflow prove, again', prove());
  ground.git('commit', '-qam', 'feat: split slugs at a colon');
}

function tourPlan(ground: Playground): void {
  const cli = workflowIn(ground);
  function finish(id: string, edits: Edit[]): string {
    cli('task', 'start', id);
    for (const edit of edits) applyEdit(ground.project, edit);
    return cli('task', 'done', id);
  }

  console.log('\nFor larger work, /workflow:go makes a plan, and each of its tasks is graded.');
  cli('work', 'better-slugs');
  show('Claude adds a test and the code for it, and says "done"', finish('P1.1', EDITS.honest));
  show('Claude skips a test that it broke, and says "done"', finish('P1.2', EDITS.weakened));
  show('Claude puts the test back and mends the code', finish('P1.2', EDITS.mended));
  show('P1.1 is stale, as its files have changed since, so Claude verifies', cli('verify'));
  show('The board, as /workflow-board shows it', cli('board'));
}

export function tourProof(ground: Playground): void {
  const tools = preparePackage(ground.project, ground.home);
  ground.env.PATH = `${tools}:${ground.env.PATH}`;
  ground.startRepository();
  console.log("In a copy of zod's source and tests. Claude's edits are scripted.");
  tourEveryday(ground);
  tourPlan(ground);
}
