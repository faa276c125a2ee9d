import { type } from 'arktype';
import { HOOK_EVENTS, type HookEventFacts } from '../../../client/hook-events.ts';
import { MAX_CONTEXT } from '../../../client/wiring.ts';
import { isObject, type JsonObject, parseOrUndefined } from '../../../io/json.ts';
import { oneLine } from '../../../io/text.ts';

export interface HookAnswer {
  /** Null when the hook was stopped. */
  exitCode: number | null;
  stdout: string;
  stderr: string;
}

/** What the client would do with a hook's answer. */
export interface Verdict {
  decision: 'none' | 'block' | 'ask' | 'allow';
  effects: string[];
  model: string[];
  user: string[];
  /** Where the answer does not do what it seems meant to. */
  problems: string[];
}

const UNSEEN = 'the model never sees this';
const Specific = type({
  hookEventName: 'string',
  'additionalContext?': 'string',
  'permissionDecision?': "'allow' | 'deny' | 'ask' | 'defer'",
  'permissionDecisionReason?': 'string',
  'updatedInput?': 'object',
});
/** One wrong value makes the client throw the whole answer away, a refusal included. */
const Answer = type({
  'continue?': 'boolean',
  'stopReason?': 'string',
  'suppressOutput?': 'boolean',
  'systemMessage?': 'string',
  'terminalSequence?': 'string',
  'decision?': "'block' | 'approve'",
  'reason?': 'string',
  'hookSpecificOutput?': Specific,
});

const keysOutside = (shape: { props: readonly { key: string }[] }, value: JsonObject): string[] =>
  Object.keys(value).filter((name) => !shape.props.some(({ key }) => key === name));

const textOf = (value: unknown): string[] =>
  typeof value === 'string' && value.trim() ? [value.trim()] : [];

function block(verdict: Verdict, event: string, facts: HookEventFacts, reason: string[]): void {
  if (!facts.blocking) {
    verdict.problems.push(`${event} cannot be blocked this way: it goes ahead, and ${UNSEEN}.`);
    return;
  }
  verdict.decision = 'block';
  verdict.effects.push(`${facts.blocking}.`);
  verdict[facts.reasonToModel ? 'model' : 'user'].push(...reason);
  if (!reason.length)
    verdict.problems.push('No reason is given. With exit code 2 it is read from stderr.');
}

function addContext(verdict: Verdict, text: string): void {
  verdict.model.push(text);
  if (text.length <= MAX_CONTEXT) return;
  verdict.problems.push(
    `Over ${MAX_CONTEXT} characters: the model gets only a 2 KB preview and a file path.`,
  );
}

function readPermission(
  verdict: Verdict,
  event: string,
  facts: HookEventFacts,
  specific: JsonObject,
): void {
  const request =
    event === 'PermissionRequest' && isObject(specific.decision) ? specific.decision : undefined;
  const decision = request?.behavior ?? specific.permissionDecision;
  const reason = textOf(request?.message ?? specific.permissionDecisionReason);
  if (decision === undefined) return;
  if (!request && event !== 'PreToolUse') {
    verdict.problems.push(`${event} ignores permissionDecision, which is for PreToolUse.`);
  } else if (decision === 'deny') {
    block(
      verdict,
      event,
      request ? { blocking: 'Permission is refused', reasonToModel: true } : facts,
      reason,
    );
  } else if (decision === 'ask') {
    verdict.decision = 'ask';
    verdict.effects.push('The user is asked first. With nobody to ask, the call is refused.');
    verdict.user.push(...reason);
  } else if (decision === 'allow') {
    verdict.decision = 'allow';
    verdict.effects.push(
      "The call runs and skips the user's permission prompt. To merely let it pass, give no decision.",
    );
    if (reason.length) verdict.problems.push(`An "allow" has a reason, but ${UNSEEN}.`);
  } else if (decision === 'defer') {
    verdict.effects.push('The call is put off until the session is resumed.');
  } else {
    verdict.problems.push(
      `The decision ${JSON.stringify(decision)} is not allow, deny or ask, so it is ignored.`,
    );
  }
}

/** Why the client would throw the whole answer away. */
function rejection(event: string, output: JsonObject): string | undefined {
  const { hookSpecificOutput: specific } = output;
  if (isObject(specific) && specific.hookEventName !== event)
    return `hookSpecificOutput needs "hookEventName": "${event}"`;
  const answer = Answer(output);
  return answer instanceof type.errors ? oneLine(answer.summary) : undefined;
}

function readJson(
  verdict: Verdict,
  event: string,
  facts: HookEventFacts,
  output: JsonObject,
): void {
  const cause = rejection(event, output);
  if (cause) {
    verdict.problems.push(`The whole answer is rejected and ${UNSEEN}: ${cause}.`);
    return;
  }
  for (const key of keysOutside(Answer, output)) {
    const place = /^(additionalContext|permissionDecision|updatedInput)/.test(key)
      ? ' Put it in hookSpecificOutput.'
      : '';
    verdict.problems.push(`The top-level key ${key} is ignored: ${UNSEEN}.${place}`);
  }
  const specific = isObject(output.hookSpecificOutput) ? output.hookSpecificOutput : {};
  // Events have fields of their own, so only one that is named like a message or a decision is
  // surely a slip.
  const slips = keysOutside(Specific, specific).filter((key) =>
    /context|message|reason|decision/i.test(key),
  );
  for (const key of event === 'PermissionRequest' ? [] : slips) {
    verdict.problems.push(`hookSpecificOutput.${key} is ignored: ${UNSEEN}.`);
  }
  if (output.reason && !output.decision)
    verdict.problems.push(`A reason without "decision" blocks nothing: ${UNSEEN}.`);
  verdict.user.push(...textOf(output.systemMessage));
  if (output.systemMessage)
    verdict.effects.push(`The systemMessage is shown to the user; ${UNSEEN}.`);
  if (output.terminalSequence) verdict.effects.push('The terminal is sent an escape sequence.');
  if (output.continue === false) {
    verdict.effects.push('Claude stops altogether, whatever else the answer says.');
    verdict.user.push(...textOf(output.stopReason));
    return;
  }
  if (specific.updatedInput)
    verdict.effects.push(`The tool's input becomes ${JSON.stringify(specific.updatedInput)}.`);
  for (const context of textOf(specific.additionalContext)) {
    if (facts.context) addContext(verdict, context);
    else verdict.problems.push(`${event} takes no additionalContext: ${UNSEEN}.`);
    if (event.endsWith('Stop')) verdict.effects.push(`${facts.blocking}.`);
  }
  if (output.decision === 'block') block(verdict, event, facts, textOf(output.reason));
  else if (output.decision === 'approve' && event === 'PreToolUse') {
    readPermission(verdict, event, facts, { permissionDecision: 'allow' });
  } else readPermission(verdict, event, facts, specific);
}

function readPlain(verdict: Verdict, event: string, facts: HookEventFacts, text: string): void {
  if (/^\{|\n\{\s*"/.test(text)) {
    verdict.problems.push(
      'The output is not one valid JSON object, so no field of it takes effect. Print nothing else.',
    );
  }
  if (text.startsWith('{')) return;
  if (facts.context === 'any') addContext(verdict, text);
  else if (event === 'WorktreeCreate')
    verdict.effects.push('The output is taken for the path of the new worktree.');
  else {
    const remedy = facts.context
      ? 'hookSpecificOutput.additionalContext'
      : 'systemMessage to tell the user';
    verdict.problems.push(`Plain output from ${event} goes nowhere: ${UNSEEN}. Use ${remedy}.`);
  }
}

export function verdictOn(event: string, { exitCode, stdout, stderr }: HookAnswer): Verdict {
  const facts = HOOK_EVENTS[event] ?? {};
  const verdict: Verdict = { decision: 'none', effects: [], model: [], user: [], problems: [] };
  if (exitCode === null)
    return { ...verdict, problems: ['The hook timed out or was killed. Nothing is blocked.'] };
  const output = parseOrUndefined(stdout);
  // JSON counts whatever the exit code is.
  if (isObject(output)) readJson(verdict, event, facts, output);
  else if (stdout.trim() && exitCode === 0) readPlain(verdict, event, facts, stdout.trim());

  if (exitCode === 2 && verdict.decision !== 'block') block(verdict, event, facts, textOf(stderr));
  if (exitCode !== 0 && exitCode !== 2 && !isObject(output)) {
    verdict.user.push(...textOf(stderr));
    verdict.problems.push(
      `Exit code ${exitCode} is an error that blocks nothing: ${UNSEEN}. Only exit code 2 blocks.`,
    );
  }
  if (exitCode === 0 && stderr.trim())
    verdict.effects.push(`With exit code 0, stderr is only logged: ${UNSEEN}.`);
  if (!verdict.effects.length && !verdict.model.length)
    verdict.effects.push('Claude carries on as usual.');
  return verdict;
}
