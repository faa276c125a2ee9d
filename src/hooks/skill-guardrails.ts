import type { BeforeEditEvent } from '../../types/hooks.ts';
import { editedPath, textAfterEdit } from '../client/edits.ts';
import type { Guardrail } from '../skills/activation/build-guardrails.ts';
import {
  guardrailsOn,
  isSet,
  loadGuardrails,
  reasonFor,
  refusalFor,
} from '../skills/activation/guardrails.ts';
import { type History, historyOf } from '../skills/activation/history.ts';
import { type ProjectFile, projectFile } from '../skills/activation/matching/files.ts';
import { briefly } from '../skills/activation/problems.ts';
import { reaches } from '../skills/activation/rules/priority.ts';
import { skillList } from '../skills/activation/suggest.ts';
import type { Job } from './runtime/job.ts';

const LEAD =
  'These skills cover the file being edited. Load each with the Skill tool and check the edit against it:';

/**
 * Rules see the text both before and after, so that adding a pattern counts as much as removing
 * one.
 */
function withEdit(file: ProjectFile, { tool_input }: BeforeEditEvent): ProjectFile {
  let both: string | undefined;
  const text = () => {
    const before = file.text() ?? '';
    both ??= `${textAfterEdit(before, tool_input) ?? tool_input.new_string ?? ''}\n${before}`;
    return both;
  };
  return { ...file, text };
}

/**
 * Leaves out the rules that have had their say. A subagent may have no Skill tool, so it is refused
 * only once.
 */
function stillDue(rules: Guardrail[], history: History, isSubagent: boolean): Guardrail[] {
  const loaded = history.skills('loaded');
  const done = {
    block: history.skills('refused'),
    warn: history.skills('warned'),
    suggest: history.skills('suggested'),
  };
  const repeats = (rule: Guardrail) =>
    !rule.sessionTracking && rule.enforcement !== 'suggest' && !isSubagent;
  return rules.filter(
    (rule) => !loaded.has(rule.skill) && (repeats(rule) || !done[rule.enforcement].has(rule.skill)),
  );
}

export const guardWithSkills: Job<BeforeEditEvent> = {
  name: 'The skill guardrail check',
  enabledBy: 'skillGuardrails',
  async run(event, { host, config, memory, warn }) {
    const path = editedPath(event);
    if (!path || isSet(host.env, 'SKIP_SKILL_GUARDRAILS')) return undefined;
    const { rules, settings, problems } = await loadGuardrails(host);
    for (const message of briefly(problems)) warn(message);
    const file = rules.length ? projectFile(host, path) : undefined;
    if (!file) return undefined;

    const history = historyOf(memory, event.agent_id);
    const due = await guardrailsOn(
      withEdit(file, event),
      stillDue(rules, history, Boolean(event.agent_id)),
      host.env,
    );
    const blocking = due.filter(({ enforcement }) => enforcement === 'block');
    for (const { skill } of blocking) history.note('refused', skill);
    // Where nothing can be remembered, a refusal would come back on every try, so the rule only
    // warns.
    if (blocking.some(({ skill }) => history.skills('refused').has(skill))) {
      return { deny: refusalFor(blocking, file.path) };
    }

    const { maxSkillsPerPrompt, priorityThreshold } = {
      ...config.workflow.hooks.skillActivation,
      ...settings,
    };
    const warnings = due.filter(({ enforcement }) => enforcement !== 'suggest');
    const suggestions = due
      .filter(
        ({ enforcement, weight }) =>
          enforcement === 'suggest' && reaches(weight, priorityThreshold),
      )
      .slice(0, maxSkillsPerPrompt);
    for (const { skill } of warnings) history.note('warned', skill);
    for (const { skill } of suggestions) history.note('suggested', skill);
    const lines = [...warnings, ...suggestions].map((rule) => ({
      skill: rule.skill,
      why: reasonFor(rule, file.path),
    }));
    return { context: skillList(LEAD, lines) };
  },
};
