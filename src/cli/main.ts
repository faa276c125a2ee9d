import { runCli } from './terminal.ts';

runCli();
