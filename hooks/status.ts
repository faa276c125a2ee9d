// `workflow status` and `workflow list`, which the live view calls often. They are compiled as hooks are.
import { commands } from '../src/cli/commands/work.ts';
import { runCli } from '../src/cli/terminal.ts';

runCli(() => commands);
