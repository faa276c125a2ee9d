import { awaitsPaths, type Skill } from '../../../client/skills.ts';
import { loadConfig } from '../../../config/load.ts';
import type { Host } from '../../../io/host.ts';
import { clip, count, oneLine } from '../../../io/text.ts';
import type { Catalog } from '../../activation/build-catalog.ts';
import { shippedWith } from '../../activation/examples/library.ts';
import { type Prompts, promptsOf } from '../../activation/examples/trigger-prompts.ts';
import { matchPrompt, type Verdict } from '../../activation/suggest.ts';
import { catalogForTest, lineUp } from './lineup.ts';

/**
 * Another skill overlaps when it scores this share of the skill's own score on the skill's
 * description.
 */
const OVERLAP = 0.5;
const NO_PROMPTS =
  'No prompts: fill should_trigger and should_not_trigger in evals/triggers.json, or pass --should.';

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
      why: own?.suggested ? `${name} is suggested: ${own.why}` : 'it is not suggested',
    };
  }
  // A rule always comes before the ranking, so one that fires beside the skill takes nothing from
  // it.
  const first = suggested.find(
    ({ skill, via }) => skill === name || via === 'ranking' || !own?.suggested,
  );
  if (first === own && own) return { ...result, passed: true, why: own.why };
  if (first)
    return {
      ...result,
      passed: false,
      rival: first.skill,
      why: `${first.skill} is suggested first: ${first.why}`,
    };
  const [closest] = verdicts;
  const rival = closest === own ? undefined : closest?.skill;
  const cause = own?.heldBack ?? 'its description has no word in common with it';
  return {
    ...result,
    passed: false,
    rival,
    why: `${name} is not suggested: ${cause}${rival ? `; ${rival} comes closer` : ''}`,
  };
}

function whySilent(skill: Skill, { rules }: Catalog): string | undefined {
  const { name, modelInvocable } = skill;
  if (!modelInvocable) return `Only the user can invoke ${name}`;
  const waits = awaitsPaths(skill) && !rules.some((rule) => rule.skill === name);
  return waits ? `${name} is hidden until a file in its paths is touched` : undefined;
}

type Match = (prompt: string) => Promise<Verdict[]>;
/** A prompt that another skill says should trigger it. */
type Claim = { owner: string; prompt: string };

async function stolenBy(name: string, claims: Claim[], match: Match): Promise<PromptResult[]> {
  const stolen: PromptResult[] = [];
  for (const { owner, prompt } of claims) {
    const result = judge(owner, prompt, true, await match(prompt));
    if (result.rival !== name || !result.suggested.includes(name)) continue;
    const why = `${name} wins this prompt from ${owner}`;
    stolen.push({ ...result, shouldTrigger: false, rival: owner, why });
  }
  return stolen;
}

async function overlapsOf({ name, description }: Skill, match: Match): Promise<string[]> {
  const alike = await match(description);
  const ownScore = alike.find(({ skill }) => skill === name)?.score ?? Infinity;
  return alike
    .filter(({ skill, score = 0 }) => skill !== name && score >= OVERLAP * ownScore)
    .map(({ skill, why }) => `Overlap: ${skill} also ${why}.`);
}

/**
 * Asks what the prompt hook would suggest for each prompt. Without `given`, the skill's own are
 * used.
 */
export async function testTriggers(
  host: Host,
  folder: string,
  given?: Prompts,
): Promise<TriggerTest> {
  const lineup = lineUp(host, folder);
  const { skill, others, clashes } = lineup;
  const { name } = skill;
  const { should, shouldNot } = given ?? promptsOf(folder);
  const claims = (given ? [] : others).flatMap((other) =>
    shippedWith(other).should.map((prompt) => ({ owner: other.name, prompt })),
  );
  const questions = [...should, ...shouldNot, ...claims.map(({ prompt }) => prompt)];
  const catalog = await catalogForTest(host, lineup, questions);
  const settings = (await loadConfig(host)).config.workflow.hooks.skillActivation;
  const match: Match = (prompt) => matchPrompt(prompt, { host, catalog, settings });

  const problems = clashes.map(
    (file) => `Name clash: ${file} is also /${name}, and one of them hides the other.`,
  );
  const notes: string[] = [];
  const prompts: PromptResult[] = [];
  const silence = whySilent(skill, catalog);
  if (silence) {
    (given?.should.length ? problems : notes).push(`${silence}, so no prompt triggers it.`);
  } else {
    if (!should.length && !shouldNot.length) problems.push(NO_PROMPTS);
    for (const prompt of should) prompts.push(judge(name, prompt, true, await match(prompt)));
    for (const prompt of shouldNot) prompts.push(judge(name, prompt, false, await match(prompt)));
    prompts.push(...(await stolenBy(name, claims, match)));
    notes.push(...(await overlapsOf(skill, match)));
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
