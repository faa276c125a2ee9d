import { namesIn } from '../../io/files.ts';
import { type Memory, openMemory, sessionsFolder } from '../../io/memory.ts';

const TOPIC = 'skills';

type Happening = 'suggested' | 'warned' | 'refused' | 'loaded';

/** Names only: no prompt text is ever stored. */
type Entry = { what: Happening; skill: string; agent?: string } | { what: 'forgotten' };

/** What the model has been told, and has loaded, since its context was last emptied. */
export interface History {
  skills(...kinds: Happening[]): Set<string>;
  note(what: Happening, skill: string): void;
}

/** A subagent has a context of its own, and so a history of its own. */
export function historyOf(memory: Memory, agent?: string): History {
  return {
    skills(...kinds) {
      const entries = memory.all<Entry>(TOPIC);
      const current = entries.slice(entries.findLastIndex(({ what }) => what === 'forgotten') + 1);
      return new Set(
        current.flatMap((entry) =>
          entry.what !== 'forgotten' && entry.agent === agent && kinds.includes(entry.what)
            ? entry.skill
            : [],
        ),
      );
    },
    note: (what, skill) => memory.add(TOPIC, { what, skill, agent } satisfies Entry),
  };
}

export function forgetHistory(memory: Memory): void {
  if (memory.last(TOPIC)) memory.add(TOPIC, { what: 'forgotten' } satisfies Entry);
}

export interface SkillCounts {
  skill: string;
  /** On a prompt or an edit, warnings included. */
  suggested: number;
  refused: number;
  /** Loaded after a suggestion or a refusal. */
  used: number;
  /** Loaded with no suggestion before it. */
  unprompted: number;
}

/** Counts over the conversations that the data folder still holds, most suggested first. */
export function skillCounts(dataDir: string): SkillCounts[] {
  const counts = new Map<string, SkillCounts>();
  for (const session of namesIn(sessionsFolder(dataDir))) {
    const pending = new Set<string>();
    for (const entry of openMemory(dataDir, session, () => {}).all<Entry>(TOPIC)) {
      if (entry.what === 'forgotten') {
        pending.clear();
        continue;
      }
      const { what, skill, agent } = entry;
      const row = counts.get(skill) ?? { skill, suggested: 0, refused: 0, used: 0, unprompted: 0 };
      const key = `${agent} ${skill}`;
      if (what === 'loaded') {
        row[pending.delete(key) ? 'used' : 'unprompted']++;
      } else {
        row[what === 'refused' ? what : 'suggested']++;
        pending.add(key);
      }
      counts.set(skill, row);
    }
  }
  return [...counts.values()].sort(
    (a, b) => b.suggested - a.suggested || a.skill.localeCompare(b.skill),
  );
}
