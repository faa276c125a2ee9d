import type { Command } from '../command.ts';
import { exampleCommands } from './authoring/examples.ts';
import { factoryCommands } from './authoring/factory.ts';
import { hookTest } from './authoring/hook-test.ts';
import { scaffoldCommands } from './authoring/scaffolds.ts';
import { skillCommands } from './authoring/skills.ts';

export const commands: Command[] = [
  ...skillCommands,
  ...exampleCommands,
  ...factoryCommands,
  ...scaffoldCommands,
  hookTest,
];
