export interface HookEventFacts {
  /** The input field that a matcher is compared with. Without one, the matcher is ignored. */
  matches?: string;
  /** Every value of that field, where the list is closed. */
  values?: string[];
  /** What reaches the model: `additionalContext` alone, or plain output too. */
  context?: 'json' | 'any';
  /** What exit code 2 or a `block` decision does. */
  blocking?: string;
  /** Whether the model reads the reason for it. */
  reasonToModel?: true;
}

const compaction = { matches: 'trigger', values: ['manual', 'auto'] };
const afterTool: HookEventFacts = {
  matches: 'tool_name',
  context: 'json',
  blocking: 'The tool has already run, so nothing is undone',
  reasonToModel: true,
};

/** The events of Claude Code 2.1.353. A real-client test holds the list of names. */
export const HOOK_EVENTS: Record<string, HookEventFacts> = Object.assign(Object.create(null), {
  PreToolUse: {
    matches: 'tool_name',
    context: 'json',
    blocking: 'The tool call is refused',
    reasonToModel: true,
  },
  PostToolUse: afterTool,
  PostToolUseFailure: afterTool,
  PostToolBatch: { context: 'json', blocking: 'The turn ends before the next model call' },
  PermissionRequest: { matches: 'tool_name' },
  PermissionDenied: { matches: 'tool_name' },
  UserPromptSubmit: { context: 'any', blocking: 'The prompt is dropped' },
  UserPromptExpansion: {
    matches: 'command_name',
    context: 'any',
    blocking: 'The slash command is stopped',
  },
  SessionStart: {
    matches: 'source',
    values: ['startup', 'resume', 'clear', 'compact', 'fork'],
    context: 'any',
  },
  SessionEnd: { matches: 'reason' },
  Setup: { matches: 'trigger', values: ['init', 'maintenance'], context: 'json' },
  Stop: {
    context: 'json',
    blocking: 'Claude keeps working instead of stopping',
    reasonToModel: true,
  },
  StopFailure: { matches: 'error' },
  SubagentStart: { matches: 'agent_type', context: 'json' },
  SubagentStop: {
    matches: 'agent_type',
    context: 'json',
    blocking: 'The subagent keeps working',
    reasonToModel: true,
  },
  PreCompact: { ...compaction, blocking: 'Compaction is cancelled' },
  PostCompact: compaction,
  PreModelSwitch: { matches: 'to_model', blocking: 'The model is not switched' },
  PostModelSwitch: { matches: 'to_model', context: 'json' },
  Notification: { matches: 'notification_type' },
  TeammateIdle: { blocking: 'The teammate keeps working', reasonToModel: true },
  TaskCreated: { blocking: 'The task is not created', reasonToModel: true },
  TaskCompleted: { blocking: 'The task stays open', reasonToModel: true },
  Elicitation: { matches: 'mcp_server_name', blocking: "The server's question is declined" },
  ElicitationResult: {
    matches: 'mcp_server_name',
    blocking: 'The answer is withheld from the server',
  },
  ConfigChange: { matches: 'source', blocking: 'The change is not applied' },
  WorktreeCreate: { blocking: 'No worktree is created' },
  WorktreeRemove: {},
  InstructionsLoaded: { matches: 'load_reason' },
  CwdChanged: {},
  FileChanged: { matches: 'file_path' },
  DirectoryAdded: {},
  MessageDisplay: {},
  Interrupt: {},
  PreSkillShellCommand: {},
} satisfies Record<string, HookEventFacts>);
