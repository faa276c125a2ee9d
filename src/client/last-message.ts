/** How much of a message's end can hold its question, with the options listed under it. */
const ENDING = 600;

/** A full stop inside a word, as in `P1.2`, does not end a sentence. */
const QUESTION = /(?:[^.!?？\n]|\.(?=\w))*[?？](?=[\s*_"')\]]|$)/g;
const REQUEST =
  /\b(please (confirm|choose|tell me|advise|decide)|let me know (which|whether|how|what)|waiting for your)\b/i;
const LEAVE_TO_GO_ON =
  /\b(shall|should|want|like|ready)\b.*\b(continue|proceed|go on|move on|carry on|keep going)\b/i;

/** Whether the model ended its turn with a question. With `--auto`, leave to go on is already given. */
export function isAskingSomething(message: string, mayGoOn: boolean): boolean {
  const prose = message.replace(/```[\s\S]*?```|`[^`\n]*`/g, 'code');
  const ending = prose.trimEnd().slice(-ENDING);
  const isAnswered = (question: string) =>
    mayGoOn && LEAVE_TO_GO_ON.test(question) && !/\bor\b/.test(question);
  return (
    REQUEST.test(ending) || (ending.match(QUESTION) ?? []).some((question) => !isAnswered(question))
  );
}
