import { endsOf } from '../../io/text.ts';
export type PromptKind = 'research' | 'implementation' | 'mixed' | 'general';

/** What is asked for stands at the start or the end; between them is usually something pasted. */
const EDGE = 1500;

const CHANGE =
  'add|build|change|clean up|configure|convert|create|delete|deploy|fix|generate|implement|improve|install|integrate|' +
  'make|migrate|move|optimi[sz]e|patch|port|redesign|refactor|remove|rename|replace|rewrite|set up|update|upgrade|write';
const STUDY =
  'analy[sz]e|assess|audit|compare|describe|evaluate|explain|explore|figure out|find|investigate|learn|look into|' +
  'research|review|search|show me|summari[sz]e|tell me|understand';
const OPENING =
  "please|also|now|first|just|(?:can|could|would|will) you|let's|help me|(?:i|we)(?: want| need|'d like)(?: you)? to";

/** A verb counts where it opens a clause: "the build" and "how to fix it" ask for no change. */
const asking = (verbs: string) => new RegExp(`^(?:(?:${OPENING}) ){0,3}(?:${verbs})\\b`);
const ASKS_FOR_CHANGE = asking(CHANGE);
const ASKS_FOR_STUDY = asking(STUDY);
const QUESTION =
  /^(how|what|why|where|which|should (i|we)|is there|does)\b|\b(pros and cons|trade-?offs?|difference between)\b/;

/** A path, an identifier, a quotation or a number: something to start from. */
const SPECIFIC = /[`"/_\d]|\w\.\w|[a-z][A-Z]|\w\(/;
const FILLER = new Set(
  (
    `${CHANGE}|${OPENING}|a|an|the|my|our|some|it|its|this|that|these|those|them|is|not|and|s|t|doesn|does|` +
    'thing|things|stuff|something|code|app|project|bug|bugs|error|errors|issue|issues|problem|feature|better|faster|' +
    'nicer|good|work|works|working|broken|wrong|do'
  ).split(/\W+/),
);
const WHOLE =
  /\b(everything|(entire|whole) (code ?base|app|application|project|system|repo)|all (of )?(the )?(code|bugs|files|issues))\b/;
const PRODUCT =
  /\b(complete|full|entire|full-stack)\b[^.\n]{0,40}\b(app|application|platform|system|website|site)\b|\bclone of\b/;
const MANY_REQUESTS = 5;

const clausesOf = (prompt: string): string[] =>
  endsOf(prompt, EDGE)
    .toLowerCase()
    .replaceAll('’', "'")
    .split(/[.!?;:,](?:\s|$)|\n|\b(?:and|then|but|so)\b/)
    .map((clause) => clause.replace(/^[\s*\d)-]+/, ''));

export function kindOf(prompt: string): PromptKind {
  const clauses = clausesOf(prompt);
  const changes = clauses.some((clause) => ASKS_FOR_CHANGE.test(clause));
  const studies = clauses.some((clause) => ASKS_FOR_STUDY.test(clause) || QUESTION.test(clause));
  if (changes) return studies ? 'mixed' : 'implementation';
  return studies ? 'research' : 'general';
}

export interface Note {
  flaw: 'vague' | 'broad';
  text: string;
}

/** Only for a first prompt: later, "fix it" leans on what was said before. */
export function noteOn(prompt: string): Note | undefined {
  const lower = endsOf(prompt, EDGE).toLowerCase();
  const requests = clausesOf(prompt).filter((clause) => ASKS_FOR_CHANGE.test(clause)).length;
  const isSpecific = SPECIFIC.test(endsOf(prompt, EDGE));
  if (
    requests &&
    !isSpecific &&
    (requests >= MANY_REQUESTS || WHOLE.test(lower) || PRODUCT.test(lower))
  ) {
    return {
      flaw: 'broad',
      text: 'This is too broad for one step. Start with one part, or split it with /workflow:brainstorm.',
    };
  }
  const words = lower.match(/[\p{L}\d]+/gu) ?? [];
  if (!words.length || isSpecific || !words.every((word) => FILLER.has(word))) return undefined;
  return {
    flaw: 'vague',
    text: 'This is vague. Name the file or feature, what happens now and what should happen.',
  };
}
