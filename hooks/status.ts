// The calls that are made most often, `board` by the live view. They are compiled as hooks are.
import { commands as board } from '../src/cli/commands/board.ts';
import { commands as work } from '../src/cli/commands/work.ts';
import { runCli } from '../src/cli/terminal.ts';

runCli(() => [...work, ...board]);
