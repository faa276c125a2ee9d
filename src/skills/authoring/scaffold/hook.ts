import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal, UsageError } from '../../../io/errors.ts';
import { rewriteText } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { isObject } from '../../../io/json.ts';
import { parseJsonc } from '../../../io/jsonc.ts';
import { withValueAt } from '../../../io/jsonc-edit.ts';
import { checkEventName } from '../hooks/sample-event.ts';
import { matcherProblem } from '../lint/hook-matchers.ts';
import { checkNewName, createFiles, fromTemplate, rootOf, type Scope } from './place.ts';

/** Each is a script in skills/hook-authoring/recipes. */
export const RECIPES: Record<string, { event: string; matcher?: string }> = {
  blank: { event: 'PreToolUse' },
  notify: { event: 'Notification' },
  log: { event: 'PostToolUse', matcher: 'Bash' },
  format: { event: 'PostToolUse', matcher: 'Edit|Write' },
  'protect-files': { event: 'PreToolUse', matcher: 'Edit|Write|NotebookEdit' },
  'add-context': { event: 'SessionStart' },
};

const ROOT_VARIABLES: Record<Scope, string> = {
  project: '${CLAUDE_PROJECT_DIR}/.claude',
  personal: '${CLAUDE_CONFIG_DIR:-$HOME/.claude}',
  plugin: '${CLAUDE_PLUGIN_ROOT}',
};

export interface HookBlueprint {
  name: string;
  scope: Scope;
  recipe?: string;
  event?: string;
  matcher?: string;
}

function withGroup(text: string, file: string, event: string, group: object): string {
  const settings = parseJsonc(text, file) ?? {};
  const hooks = isObject(settings) ? (settings.hooks ?? {}) : undefined;
  if (!isObject(hooks) || !Array.isArray(hooks[event] ?? [])) {
    throw new Refusal(
      `${file} has hooks in a shape that Claude Code does not read. Run workflow skill lint on it.`,
    );
  }
  const start = text.trim() ? text : '{}\n';
  return withValueAt(start, ['hooks', event, -1], group, text);
}

/** Writes the script and registers it. Returns the script, then the file that registers it. */
export function scaffoldHook(
  host: Host,
  { name, scope, recipe = 'blank', ...wanted }: HookBlueprint,
): string[] {
  checkNewName(name, 'agent', false);
  const usual = RECIPES[recipe];
  const event = checkEventName(wanted.event ?? usual?.event ?? '');
  const matcher = wanted.matcher ?? (event === usual?.event ? usual.matcher : undefined);
  const problem = matcherProblem(event, matcher);
  if (problem && !problem.advice) throw new UsageError(`${problem.description} ${problem.propose}`);

  const root = rootOf(host, scope);
  const script = join(root, 'hooks', `${name}.mjs`);
  const wiring =
    scope === 'plugin' ? join(root, 'hooks', 'hooks.json') : join(root, 'settings.json');
  const hook = {
    type: 'command',
    command: `node "${ROOT_VARIABLES[scope]}/hooks/${name}.mjs"`,
    timeout: 30,
  };
  createFiles({ [script]: fromTemplate(host, `hook-authoring/recipes/${recipe}.mjs`) });
  try {
    rewriteText(wiring, (text) => withGroup(text, wiring, event, { matcher, hooks: [hook] }));
  } catch (error) {
    rmSync(script);
    throw error;
  }
  return [script, wiring];
}
