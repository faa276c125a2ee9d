/**
 * The names that Claude Code 2.1.353 knows. Other versions differ, so a name missing here is only
 * advice.
 */

export type Kind = 'skill' | 'command' | 'agent';

const words = (text: string): string[] => text.trim().split(/\s+/);

const SKILL_KEYS = words(`
  name description when_to_use argument-hint arguments disable-model-invocation user-invocable allowed-tools
  disallowed-tools model effort context agent background hooks paths shell hide-from-slash-command-tool`);

export const CLIENT_KEYS: Record<Kind, string[]> = {
  skill: SKILL_KEYS,
  command: SKILL_KEYS,
  agent: words(`
    name description tools disallowedTools model effort permissionMode maxTurns skills mcpServers hooks memory
    background isolation color initialPrompt omitClaudeMd`),
};

/** Read by the Agent Skills format, by catalogues or by this plugin. */
export const OTHER_KEYS = words(
  'license compatibility metadata version author tags category triggers',
);

export const SWITCH_KEYS = words('disable-model-invocation user-invocable background');

export const CHOICES: Record<string, string[]> = {
  context: words('fork inline'),
  shell: words('bash powershell'),
  memory: words('user project local'),
  isolation: words('worktree remote'),
  permissionMode: words('default manual acceptEdits auto dontAsk bypassPermissions plan'),
};

/** With those of other modes and earlier versions, which files in use still name. */
export const TOOLS = words(`
  Agent Artifact AskUserQuestion Bash BashOutput CronCreate CronDelete CronList Edit EnterPlanMode EnterWorktree
  ExitPlanMode ExitWorktree Glob Grep KillBash KillShell ListAgents ListMcpResourcesTool LS LSP Monitor MultiEdit
  NotebookEdit NotebookRead PowerShell PushNotification Read ReadMcpResourceTool RemoteTrigger ReportFindings
  ScheduleWakeup SendMessage Skill SlashCommand Task TaskCreate TaskGet TaskList TaskOutput TaskStop TaskUpdate
  TeamCreate TeamDelete TodoRead TodoWrite ToolSearch WebFetch WebSearch Workflow Write`);

/**
 * Commands that people need to control the client, and that a skill of the same name competes with.
 */
export const BUILT_IN_COMMANDS = words(`
  agents clear compact config context doctor exit help hooks init login logout mcp memory model permissions plugin
  rename resume rewind skills status usage`);

const letters = (word: string): string => word.toLowerCase().replace(/[-_\s]/g, '');

/** The known name that differs from `word` only in case and separators. */
export const respelled = (word: string, known: string[]): string | undefined =>
  known.find((name) => letters(name) === letters(word));
