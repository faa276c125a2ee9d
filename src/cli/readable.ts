// The commands that a hook may have to read. They are imported whole so that the hook can be
// compiled: loading them by noun, as the CLI does, would take longer than all the rest.
import { commands as debug } from './commands/debug.ts';
import { commands as lesson } from './commands/lesson.ts';
import { commands as creating } from './commands/new.ts';
import { commands as next } from './commands/next.ts';
import { commands as notes } from './commands/notes.ts';
import { commands as plan } from './commands/plan.ts';
import { commands as project } from './commands/project.ts';
import { commands as prove } from './commands/prove.ts';
import { commands as publish } from './commands/publish.ts';
import { commands as review } from './commands/review.ts';
import { commands as task } from './commands/task.ts';
import { commands as taskEdits } from './commands/task-edits.ts';
import { commands as trace } from './commands/trace.ts';
import { commands as verify } from './commands/verify.ts';
import { commands as work } from './commands/work.ts';

export const readableCommands = [
  debug,
  lesson,
  creating,
  next,
  notes,
  plan,
  project,
  prove,
  publish,
  review,
  task,
  taskEdits,
  trace,
  verify,
  work,
].flat();
