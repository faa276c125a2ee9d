import { loadConfig } from '../../config/load.ts';
import { projectConfigFile } from '../../config/sources.ts';
import {
  addDefaults,
  type ConfigChange,
  createProjectFile,
  legacyFiles,
  migrateRules,
} from '../../doctor/config-file.ts';
import { isFile, relativePath } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { command, type Outcome } from '../command.ts';

const STATES = {
  none: 'There is no project file. Next: `workflow config init --minimal`.',
  legacy: 'There is only a legacy skill-rules.json. Next: `workflow config migrate --minimal`.',
  current: 'The project file exists. Next: edit it. What it leaves out keeps its default.',
  both: 'The project file and a legacy skill-rules.json both exist. Next: ask the user.',
};

const minimal = { minimal: { help: "Write no defaults, so each person's own settings apply" } };

function overrideWarning({ overrides }: ConfigChange): string[] {
  if (overrides.length === 0) return [];
  const options = overrides.map((path) => path.replace('workflow.hooks.', ''));
  const hooks = new Set(options.map((option) => option.split('.')[0]));
  const branches = options.includes('gitCommitGuard.protectedBranches')
    ? ', protected branches (protectedBranches) included'
    : '';
  return [
    `The file overrides each teammate's own settings for ${[...hooks].join(', ')}${branches}.`,
    'Delete what the team has not chosen. `workflow config init --minimal` starts with nothing set.',
  ];
}

function reported(host: Host, change: ConfigChange, whenUnchanged: string): Outcome {
  const shown = (path: string) => relativePath(host.projectDir, path);
  const changed = change.added.length + change.backups.length > 0;
  const text = [
    changed
      ? `Wrote ${shown(change.file)}: added ${change.added.join(', ') || 'nothing new'}.`
      : whenUnchanged,
    ...overrideWarning(change),
    ...change.backups.map((backup) => `Backup: ${shown(backup)}`),
    ...change.problems.map((problem) => `Left in the backup: ${problem}`),
  ];
  return { json: { changed, ...change }, text: text.join('\n') };
}

export const commands = [
  command({
    name: 'config show',
    summary: 'Show the merged configuration and where it came from',
    async run({ host }) {
      const loaded = await loadConfig(host);
      const { config, sources, problems } = loaded;
      const text = [
        JSON.stringify(config, null, 2),
        'From, lowest first:',
        ...sources.map((source) => `  ${source}`),
        ...problems.map(({ message }) => message),
      ];
      return { json: loaded, text: text.join('\n') };
    },
  }),
  command({
    name: 'config validate',
    summary: 'Name every broken file, key and value',
    async run({ host }) {
      const { problems } = await loadConfig(host);
      const failed = problems.length > 0;
      return {
        json: { valid: !failed, problems },
        text: problems.map(({ message }) => message).join('\n') || 'The configuration is valid.',
        failed,
      };
    },
  }),
  command({
    name: 'config state',
    summary: 'Say which configuration files the project has, and the step that follows',
    run({ host }) {
      const legacy = legacyFiles(host);
      const hasFile = isFile(projectConfigFile(host));
      const state =
        legacy.length > 0 ? (hasFile ? 'both' : 'legacy') : hasFile ? 'current' : 'none';
      return { json: { state, legacy }, text: STATES[state] };
    },
  }),
  command({
    name: 'config init',
    summary: 'Create .claude/super-claude-config.json with the defaults',
    options: minimal,
    run({ host, options }) {
      const change = createProjectFile(host, options.minimal);
      return reported(
        host,
        change,
        'The file already exists. `workflow config update` adds new defaults to it.',
      );
    },
  }),
  command({
    name: 'config update',
    summary: "Add the defaults that the project's file lacks, keeping its values and comments",
    run: ({ host }) => reported(host, addDefaults(host), 'The file is up to date.'),
  }),
  command({
    name: 'config migrate',
    summary: "Move a legacy skill-rules.json into the project's file",
    options: minimal,
    run: ({ host, options }) =>
      reported(
        host,
        migrateRules(host, options.minimal),
        'There is no legacy skill-rules.json to migrate.',
      ),
  }),
];
