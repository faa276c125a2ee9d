import type { StopEvent } from '../../types/hooks.ts';
import { toolCallsIn } from '../client/transcript.ts';
import { clip } from '../io/text.ts';
import { changesSince } from '../proof/turn/changes.ts';
import { claimsTestsPass } from '../proof/turn/claims.ts';
import type { Fact } from '../proof/turn/fact.ts';
import { factsAbout } from '../proof/turn/facts.ts';
import type { Job } from './runtime/job.ts';
import { TURN, type Turn } from './turn-memory.ts';

const MOST_NAMED = 8;

const ABOUT_TESTS =
  'Either the test or the code may be wrong. Find out which, and tell the person how you know; ' +
  'if they asked for this change, say so. `workflow prove` runs the old and the new tests against the change; ' +
  "`--check '<command>'` keeps it to the tests at hand.";
const ABOUT_CLAIM = 'Run the tests or `workflow prove`, and report what the run shows.';

function forModel(facts: Fact[]): string {
  const lines = facts.slice(0, MOST_NAMED).map(({ message }) => `- ${message}`);
  if (facts.length > MOST_NAMED)
    lines.push(`- There are ${facts.length - MOST_NAMED} more like these.`);
  if (facts.some(({ file }) => file)) lines.push(ABOUT_TESTS);
  if (facts.some(({ file }) => !file)) lines.push(ABOUT_CLAIM);
  return ['In this turn:', ...lines].join('\n');
}

function forPerson(facts: Fact[]): string {
  const named = facts.slice(0, 2).map(({ message }) => clip(message, 240));
  return `workflow: ${named.join(' ')}${facts.length > 2 ? ` And ${facts.length - 2} more.` : ''}`;
}

/** Speaks once of a test that the turn made easier, and of a claim that no run supports. */
export const watchTests: Job<StopEvent> = {
  name: "Looking at the turn's tests",
  enabledBy: 'testWatch',
  async run(event, { host, memory }) {
    const start = memory.last<Turn>(TURN)?.start;
    const closingWords = event.last_assistant_message ?? '';
    const changes = start ? changesSince(start) : [];
    const found =
      changes.length > 0 || claimsTestsPass(closingWords)
        ? await factsAbout({
            root: start?.repository.root ?? host.projectDir,
            changes,
            closingWords,
            toolCalls: () => toolCallsIn(event.transcript_path),
          })
        : [];

    const facts = found.filter(({ key }) => memory.firstTime(`test watch: ${key}`));
    if (facts.length > 0) return { context: forModel(facts), notice: forPerson(facts) };
    // Only a turn that goes on because of us keeps its start, so that an undoing is no new change.
    memory.forget(TURN);
    return undefined;
  },
};
