interface Flag {
  /** Present when the flag takes a value. */
  value?: { expected: string; fits?: RegExp };
}

export interface SlashCommand {
  flags: Record<string, Flag>;
  conflicts?: [string, string][];
}

const on: Flag = {};
const taking = (expected: string, fits?: RegExp): Flag => ({ value: { expected, fits } });
const path = taking('a path');
const number = taking('a number from 1', /^[1-9]\d*$/);

const writesDocument = { input: path, output: path, 'no-file': on, quiet: on };
const postsToJira = { 'post-to-jira': on, 'update-jira': on };
const fileOrNone: [string, string] = ['output', 'no-file'];

const implement: SlashCommand = {
  flags: {
    ...writesDocument,
    ...postsToJira,
    auto: on,
    'dry-run': on,
    resume: on,
    'only-phase': number,
    'no-parallel': on,
    'parallel-limit': number,
    'commit-strategy': taking('per-task, per-phase or single', /^(per-task|per-phase|single)$/),
    'no-commit': on,
    'skip-tests': on,
    'skip-lint': on,
    verbose: on,
    publish: on,
    worktrees: on,
    branch: taking('a branch name'),
  },
  conflicts: [
    fileOrNone,
    ['quiet', 'verbose'],
    ['no-parallel', 'parallel-limit'],
    ['no-commit', 'commit-strategy'],
    ['no-parallel', 'worktrees'],
    ['no-commit', 'publish'],
    ['dry-run', 'publish'],
  ],
};

/** The flags of each `/workflow:` command that has any. A test keeps this and the commands' text in step. */
export const SLASH_COMMANDS: Record<string, SlashCommand> = {
  brainstorm: { flags: { quick: on } },
  research: {
    flags: { ...writesDocument, 'work-dir': path, option: number },
    conflicts: [fileOrNone],
  },
  plan: {
    flags: { ...writesDocument, ...postsToJira, 'work-dir': path, 'from-scratch': on },
    conflicts: [fileOrNone, ['input', 'from-scratch']],
  },
  implement,
  go: implement,
  continue: implement,
  'openspec:apply': implement,
  prove: {
    flags: {
      base: taking('a branch or commit'),
      check: taking('a command'),
      'test-change': taking('a reason'),
      strict: on,
    },
  },
  status: { flags: { verify: on } },
  commit: {
    flags: {
      message: taking('the message'),
      type: taking('a commit type such as feat or fix', /^[a-z]+$/),
      'staged-only': on,
      amend: on,
    },
  },
  publish: { flags: { ready: on, base: taking('a branch'), spec: taking('a name or path') } },
  'openspec:archive': { flags: { 'skip-specs': on } },
  'openspec:done': { flags: { 'skip-specs': on } },
  'generate-skill-rules': {
    flags: { plugin: taking('a plugin'), namespace: taking('a name'), write: on, 'dry-run': on },
    conflicts: [['write', 'dry-run']],
  },
};
