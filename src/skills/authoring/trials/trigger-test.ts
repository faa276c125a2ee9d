import { dirname } from 'node:path';
import { awaitsPaths, type Skill } from '../../../client/skills.ts';
import { loadConfig } from '../../../config/load.ts';
import type { Host } from '../../../io/host.ts';
import { clip, count, oneLine } from '../../../io/text.ts';
import type { Catalog } from '../../activation/build-catalog.ts';
import { matchPrompt, type Verdict } from '../../activation/suggest.ts';
import { lineUp } from './lineup.ts';
import { type Prompts, promptsOf } from './prompts.ts';

/** Another skill overlaps when it scores this share of the skill's own score on the skill's description. */
const OVERLAP = 0.5;

interface PromptResult {
  prompt: string;
  shouldTrigger: boolean;
  passed: boolean;
  suggested: string[];
  /** The skill that took the prompt, or that it was taken from. */
  rival?: string;
  why: string;
}

export interface TriggerTest {
  skill: string;
  status: 'pass' | 'fail';
  prompts: PromptResult[];
  /** Faults of the skill as a whole. */
  problems: string[];
  notes: string[];
}

function judge(
  name: string,
  prompt: string,
  shouldTrigger: boolean,
  verdicts: Verdict[],
): PromptResult {
  const suggested = verdicts.filter((verdict) => verdict.suggested);
  const own = verdicts.find(({ skill }) => skill === name);
  const result = { prompt, shouldTrigger, suggested: suggested.map(({ skill }) => skill) };
  if (!shouldTrigger) {
    return {
      ...result,
      passed: !own?.suggested,
      why: own?.suggested ? `${name} fires: ${own.why}` : 'it stays silent',
    };
  }
  // A rule always comes before the ranking, so one that fires beside the skill takes nothing from it.
  const first = suggested.find(
    ({ skill, via }) => skill === name || via === 'ranking' || !own?.suggested,
  );
  if (first === own && own) return { ...result, passed: true, why: own.why };
  if (first)
    return {
      ...result,
      passed: false,
      rival: first.skill,
      why: `${first.skill} steals it: ${first.why}`,
    };
  const [closest] = verdicts;
  const rival = closest === own ? undefined : closest?.skill;
  const cause = own?.heldBack ?? 'its description has no word in common with it';
  return {
    ...result,
    passed: false,
    rival,
    why: `${name} loses it: ${cause}${rival ? `; ${rival} comes closer` : ''}`,
  };
}

/** A broken file of another skill is that skill's business. */
function promptsClaimedBy({ kind, file }: Skill): string[] {
  try {
    return kind === 'skill' ? promptsOf(dirname(file)).should : [];
  } catch {
    return [];
  }
}

function whySilent(skill: Skill, { rules }: Catalog): string | undefined {
  const { name, modelInvocable } = skill;
  if (!modelInvocable) return `Only the user can invoke ${name}`;
  const waits = awaitsPaths(skill) && !rules.some((rule) => rule.skill === name);
  return waits ? `${name} waits for a file in its paths` : undefined;
}

/** Asks what the prompt hook would suggest for each prompt. Without `given`, the skill's own prompts are used. */
export async function testTriggers(
  host: Host,
  folder: string,
  given?: Prompts,
): Promise<TriggerTest> {
  const { skill, others, catalog, clashes } = await lineUp(host, folder);
  const { name } = skill;
  const settings = (await loadConfig(host)).config.workflow.hooks.skillActivation;
  const match = (prompt: string) => matchPrompt(prompt, { host, catalog, settings });
  const problems = clashes.map(
    (file) => `Name clash: ${file} is also /${name}, and one of them hides the other.`,
  );
  const notes: string[] = [];
  const prompts: PromptResult[] = [];

  const silence = whySilent(skill, catalog);
  if (!silence) {
    const { should, shouldNot } = given ?? promptsOf(folder);
    if (!should.length && !shouldNot.length) {
      problems.push(
        'No prompts: fill should_trigger and should_not_trigger in evals/triggers.json, or pass --should.',
      );
    }
    for (const prompt of should) prompts.push(judge(name, prompt, true, await match(prompt)));
    for (const prompt of shouldNot) prompts.push(judge(name, prompt, false, await match(prompt)));
    for (const other of given ? [] : others) {
      for (const prompt of promptsClaimedBy(other)) {
        const result = judge(other.name, prompt, true, await match(prompt));
        if (result.rival !== name || !result.suggested.includes(name)) continue;
        prompts.push({
          ...result,
          shouldTrigger: false,
          rival: other.name,
          why: `${name} steals it from ${other.name}`,
        });
      }
    }
    const alike = await match(skill.description);
    const floor = OVERLAP * (alike.find((verdict) => verdict.skill === name)?.score ?? Infinity);
    for (const { skill: other, score = 0, why } of alike) {
      if (other !== name && score >= floor) notes.push(`Overlap: ${other} also ${why}.`);
    }
  } else {
    (given?.should.length ? problems : notes).push(`${silence}, so no prompt triggers it.`);
  }
  const passed = !problems.length && prompts.every((result) => result.passed);
  return { skill: name, status: passed ? 'pass' : 'fail', prompts, problems, notes };
}

export function describeTriggerTest({
  skill,
  status,
  prompts,
  problems,
  notes,
}: TriggerTest): string {
  const line = ({ passed, shouldTrigger, prompt, why }: PromptResult) =>
    `${passed ? 'ok  ' : 'FAIL'} ${shouldTrigger ? 'should' : 'should not'}: "${clip(oneLine(prompt), 80)}": ${why}`;
  const right = prompts.filter(({ passed }) => passed).length;
  const total = `${status}: ${right} of ${count(prompts.length, 'prompt')} right for ${skill}.`;
  return [...prompts.map(line), ...problems, ...notes, total].join('\n');
}
