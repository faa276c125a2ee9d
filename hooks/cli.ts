// Every call but those of status.ts. It is compiled as hooks are, with all its commands.
import { runCli } from '../src/cli/terminal.ts';

runCli();
