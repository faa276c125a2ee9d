/** Claude Code's hook events and outputs: the fields that this plugin uses. */

interface Event<Name extends string> {
  hook_event_name: Name;
  /** Subagents share it with their parent, and add `agent_id`. */
  session_id: string;
  agent_id?: string;
  /** Follows Claude's `cd`, so it is not always the project. */
  cwd: string;
  transcript_path?: string;
  /** The same for all events of one turn. */
  prompt_id?: string;
}

export interface SessionStartEvent extends Event<'SessionStart'> {
  source: 'startup' | 'resume' | 'clear' | 'compact';
}

export interface PromptEvent extends Event<'UserPromptSubmit'> {
  prompt: string;
}

export interface SlashCommandEvent extends Event<'UserPromptExpansion'> {
  command_name: string;
  command_args?: string;
}

export interface ShellEvent extends Event<'PreToolUse'> {
  tool_name: 'Bash' | 'PowerShell';
  tool_input: { command: string; dangerouslyDisableSandbox?: boolean };
  permission_mode?: string;
}

/** The client is about to put a command to the person. */
export interface ShellPromptEvent extends Event<'PermissionRequest'> {
  tool_name: 'Bash';
  tool_input: { command: string };
}

export interface ShellDoneEvent extends Event<'PostToolUse'> {
  tool_name: 'Bash';
  tool_input: { command: string };
  tool_response?: { interrupted?: boolean };
}

export interface Replacement {
  old_string: string;
  new_string: string;
  replace_all?: boolean;
}

/** Write has `content`, Edit one replacement, MultiEdit `edits`, NotebookEdit `notebook_path` and `new_source`. */
export interface EditInput extends Partial<Replacement> {
  file_path?: string;
  content?: string;
  edits?: Replacement[];
  notebook_path?: string;
  new_source?: string;
}

export interface BeforeEditEvent extends Event<'PreToolUse'> {
  tool_name: string;
  tool_input: EditInput;
}

export interface AfterEditEvent extends Event<'PostToolUse'> {
  tool_name: string;
  tool_input: EditInput;
  /** `originalFile` is null for a new file. */
  tool_response?: { originalFile?: string | null };
}

export interface SkillLoadedEvent extends Event<'PostToolUse'> {
  tool_name: 'Skill';
  tool_input: { skill: string };
}

export interface PlanApprovedEvent extends Event<'PostToolUse'> {
  tool_name: 'ExitPlanMode';
  tool_response?: { plan?: string; filePath?: string };
}

export interface StopEvent extends Event<'Stop'> {
  stop_hook_active?: boolean;
  last_assistant_message?: string;
  /** Agents and shell commands that were started in the background. */
  background_tasks?: { type?: string; status?: string }[];
}

export type PreCompactEvent = Event<'PreCompact'>;
export type SessionEndEvent = Event<'SessionEnd'>;
export type HookEvent = Event<string>;

export interface HookOutput {
  /** Shown to the person only. */
  systemMessage?: string;
  decision?: 'block';
  reason?: string;
  hookSpecificOutput?: {
    hookEventName: string;
    additionalContext?: string;
    /** `allow` skips the person's permission prompt. */
    permissionDecision?: 'deny' | 'ask' | 'allow';
    permissionDecisionReason?: string;
    /** Replaces the tool's whole input. */
    updatedInput?: ShellEvent['tool_input'];
  };
}
