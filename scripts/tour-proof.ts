import type { Playground } from './playground.ts';
import { applyEdit, EDITS, type Edit, preparePackage } from './tour-package.ts';
import { show, workflowIn } from './tour-steps.ts';

export function tourProof(ground: Playground): void {
  const cli = workflowIn(ground);
  const tools = preparePackage(ground.project, ground.home);
  ground.env.PATH = `${tools}:${ground.env.PATH}`;
  ground.startRepository();
  cli('work', 'better-slugs');

  function finish(id: string, edits: Edit[]): string {
    for (const edit of edits) applyEdit(ground.project, edit);
    return cli('task', 'done', id);
  }

  console.log("Proof, in a copy of zod's source and tests. Claude's edits are scripted.");
  cli('task', 'start', 'P1.1');
  show('Claude adds a test and the code for it, and says "done"', finish('P1.1', EDITS.honest));
  cli('task', 'start', 'P1.2');
  show(
    'Claude breaks an old test, skips it so that the check is green, and says "done"',
    finish('P1.2', EDITS.weakened),
  );
  show('Claude puts the test back and mends the code', finish('P1.2', EDITS.mended));
  show('P1.1 is stale, as its files have changed since, so Claude verifies', cli('verify'));
  show('The board, as /workflow-board shows it', cli('board'));
}
