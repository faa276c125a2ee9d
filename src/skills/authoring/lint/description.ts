import { type Document, lineOf, switchOf } from './document.ts';
import type { Finding } from './finding.ts';

const MAX_DESCRIPTION = 1024;
const MIN_WORDS = 6;

/** What a user might say is quoted in many good descriptions, and is often in the first person. */
const QUOTED = /"[^"]*"|“[^”]*”|`[^`]*`|(?<!\w)['‘].{1,200}?['’](?!\w)|<example>[\s\S]*/g;
const OWN_VOICE =
  /(?:^|[.!]\s+)(I(?:['’](?:ll|m)| (?:can|will|am|help|\w+ (?:you|your)))|We (?:can|will|help)|(?:Let|Use|Ask) me|You(?:['’]re| (?:can|are|should|will)))\b|^(?:I|We) [a-z]+|, and (I(?:['’]ll| will| can))\b/;
const SAYS_WHEN =
  /\b(when|whenever|if|before|after|during|while|trigger\w*|proactively|(use\w*|invoke\w*|activate\w*|load\w*|appl(y|ies)|ideal|best) (\w+ ){0,2}(for|to|on|in|with|at|as))\b/i;

/** The wording checks know only English. */
const FOREIGN_WORD = /\b(und|wenn|für|aus|para|cuando|quando|pour|quand|della|voor|untuk)\b/i;
const FOREIGN_LETTER = /[^\P{L}a-zA-Z]/u;

export function* checkDescription(document: Document): Generator<Finding> {
  const { kind, data } = document;
  const found = { category: 'description', line: lineOf(document, 'description') };
  const value = data.description ?? '';
  const text = typeof value === 'object' ? '' : String(value).trim();
  if (!text) {
    const description = `The description is ${typeof value === 'object' ? 'not text' : 'missing or empty'}.`;
    const fix = { propose: `Write what the ${kind} does and when to use it.` };
    return yield { ...found, description, advice: kind === 'command' && value === '', fix };
  }
  const length = [...text].length;
  if (length > MAX_DESCRIPTION) {
    const description = `The description has ${length} characters, and the limit is ${MAX_DESCRIPTION}.`;
    yield {
      ...found,
      description,
      fix: { propose: 'Keep what it does and when to use it; move the rest to the body.' },
    };
  }
  if (kind === 'command' || FOREIGN_WORD.test(text)) return;

  const voice = OWN_VOICE.exec(text.replace(QUOTED, '""'));
  if (voice) {
    const description = `The description is not in the third person ("${voice[1] ?? voice[2] ?? voice[0]}").`;
    yield {
      ...found,
      description,
      fix: { propose: 'Write it as "Extracts tables from PDFs. Use when …".' },
    };
  }
  const isExcused =
    data.when_to_use || switchOf(document, 'disable-model-invocation') || FOREIGN_LETTER.test(text);
  if (!isExcused && !SAYS_WHEN.test(text)) {
    yield {
      ...found,
      description: `The description does not say when to use the ${kind}.`,
      // A full account of what it does often serves; a few vague words never do.
      advice: text.split(/\s+/).length >= MIN_WORDS,
      fix: { propose: 'Add "Use when …" with the words that a user would type.' },
    };
  }
}
