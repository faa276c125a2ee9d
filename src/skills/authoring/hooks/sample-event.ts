import { join, resolve } from 'node:path';
import { HOOK_EVENTS } from '../../../client/hook-events.ts';
import { UsageError } from '../../../io/errors.ts';
import type { Host } from '../../../io/host.ts';
import { isObject, type JsonObject } from '../../../io/json.ts';
import { didYouMean } from '../../../io/text.ts';

export interface EventDetails {
  tool?: string;
  command?: string;
  file?: string;
  prompt?: string;
  /** Laid over the sample. */
  fields?: JsonObject;
}

export type SampleEvent = JsonObject & { hook_event_name: string };

export function checkEventName(name: string): string {
  if (HOOK_EVENTS[name]) return name;
  const names = Object.keys(HOOK_EVENTS);
  throw new UsageError(
    `There is no event ${name}.${didYouMean(name, names) || ` Use one of ${names.join(', ')}.`}`,
  );
}

function toolCall(tool_name: string, command: string, file_path: string) {
  const shell = [{ command }, { stdout: 'ok', stderr: '', interrupted: false, isImage: false }];
  const [tool_input = {}, tool_response = {}] =
    new Map<string, JsonObject[]>([
      ['Bash', shell],
      ['PowerShell', shell],
      ['Read', [{ file_path }, { type: 'text', file: { filePath: file_path, content: 'old\n' } }]],
      [
        'Edit',
        [
          { file_path, old_string: 'old', new_string: 'new', replace_all: false },
          { filePath: file_path },
        ],
      ],
      [
        'Write',
        [
          { file_path, content: 'new\n' },
          { type: 'create', filePath: file_path, originalFile: null },
        ],
      ],
      ['NotebookEdit', [{ notebook_path: file_path, new_source: 'new' }]],
      ['Glob', [{ pattern: '**/*.ts' }]],
      ['Grep', [{ pattern: 'main', path: file_path }]],
      ['WebSearch', [{ query: 'example' }]],
      ['Skill', [{ skill: 'example' }]],
      [
        'Agent',
        [
          {
            description: 'Find callers',
            prompt: 'Find the callers of main.',
            subagent_type: 'Explore',
          },
        ],
      ],
      ['WebFetch', [{ url: 'https://example.com', prompt: 'Sum up this page.' }]],
    ]).get(tool_name) ?? [];
  return { call: { tool_name, tool_input, tool_use_id: 'toolu_test' }, tool_response };
}

/** What the client would write to a hook's stdin. Rare events get the common fields only. */
export function sampleEvent(host: Host, name: string, details: EventDetails): SampleEvent {
  const {
    command = 'npm test',
    file,
    prompt = 'Add a test for the login form',
    fields = {},
  } = details;
  const path = resolve(host.cwd, file ?? join(host.projectDir, 'src', 'example.ts'));
  const { call, tool_response } = toolCall(details.tool ?? (file ? 'Edit' : 'Bash'), command, path);
  const stop = { stop_hook_active: false, last_assistant_message: 'Done.' };
  const agent = { agent_id: 'agent-test', agent_type: 'general-purpose' };
  const [, command_name = 'example', command_args = ''] = /^\/(\S+)\s*(.*)/s.exec(prompt) ?? [];
  const own: Record<string, JsonObject> = {
    PreToolUse: call,
    PostToolUse: { ...call, tool_response },
    PostToolUseFailure: { ...call, error: 'Exit code 1', is_interrupt: false },
    PostToolBatch: { tool_calls: [{ ...call, tool_response: 'ok' }] },
    PermissionRequest: { ...call, permission_suggestions: [] },
    PermissionDenied: { ...call, reason: 'Denied' },
    UserPromptSubmit: { prompt },
    UserPromptExpansion: { expansion_type: 'slash_command', command_name, command_args, prompt },
    SessionStart: { source: 'startup' },
    SessionEnd: { reason: 'other' },
    Setup: { trigger: 'init' },
    Stop: stop,
    SubagentStart: agent,
    SubagentStop: { ...agent, ...stop },
    PreCompact: { trigger: 'manual', custom_instructions: '' },
    PostCompact: { trigger: 'manual' },
    Notification: {
      notification_type: 'permission_prompt',
      message: 'Claude needs your permission to use Bash',
    },
    FileChanged: { file_path: path },
  };
  const event: SampleEvent = {
    session_id: `hook-test-${process.pid}`,
    transcript_path: join(host.claudeDir, 'projects', 'hook-test.jsonl'),
    cwd: host.projectDir,
    permission_mode: 'default',
    ...own[name],
    ...fields,
    hook_event_name: name,
  };
  if (isObject(fields.tool_input) && !fields.tool_name)
    event.tool_input = { ...call.tool_input, ...fields.tool_input };
  return event;
}
