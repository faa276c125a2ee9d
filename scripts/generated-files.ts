import { defaultHooks } from '../src/config/defaults.ts';
import { configJsonSchema } from '../src/config/json-schema.ts';
import { commandReference } from './command-reference.ts';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Files that are written from the source, by path. A test fails when one has drifted. */
export const generatedFiles = async (): Promise<Record<string, string>> => ({
  'docs/commands.md': await commandReference(),
  'super-claude-config.json': json({ plugin: 'workflow', skills: {}, hooks: defaultHooks }),
  '.claude-plugin/super-claude-config.schema.json': json(configJsonSchema()),
});
