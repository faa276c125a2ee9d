import { isCodePart, type Part, pathsOf } from './change.ts';
import { columnOf } from './column.ts';
import { doubtText, findingsOfRows, whyOf } from './explain.ts';
import { confirm } from './gather/confirm.ts';
import { doubtAbout } from './gather/doubts.ts';
import { type HeadRun, runOnHead } from './gather/head-run.ts';
import { copyWorks, type Inquiry, passesInCopy, rowsOf, runnerOf } from './gather/inquiry.ts';
import { findOldFailures, repeatAccusations, runOldTests } from './gather/old-tests.ts';
import { addSeenWitnesses, addSilencedTests, judgeBySeenRuns } from './gather/seen-runs.ts';
import { suspectsIn } from './gather/suspects.ts';
import { readTestSources } from './gather/test-sources.ts';
import { findWitnesses, settleChangedTests } from './gather/witnesses.ts';
import type { Question, Verdict } from './question.ts';
import { isCode } from './roles/conventions.ts';
import { readCodeChange } from './syntax/code-change.ts';
import { fittedIn } from './syntax/fitted.ts';
import { grade, isWeakened, isWitness } from './table.ts';
import { inReadingOrder } from './wording.ts';

const sourcesOf = ({ change }: Question, parts: Part[]) =>
  pathsOf(parts.filter(({ path, texts }) => texts && isCode(path))).map(change.textsOf);

function limitsOf({ column }: HeadRun): string[] {
  const source = column.result.report?.source;
  if (source === 'report' || !column.result.passed) return [];
  return source
    ? ['Results were read from console text, since no runner wrote a report.']
    : ['No test runner was recognised, so only the exit code was read.'];
}

async function openInquiry(question: Question, head: HeadRun): Promise<Inquiry> {
  const code = sourcesOf(question, question.change.parts.filter(isCodePart));
  return {
    ...question,
    head,
    sources: await readTestSources(question.change),
    code: await readCodeChange(code),
    rows: rowsOf(head),
    findings: [],
    doubts: [],
    limits: limitsOf(head),
    run: runnerOf(question, head),
  };
}

/** The two columns of the old tests, as far as something in the change could have let one off. */
async function judgeOldTests(inquiry: Inquiry, suspects: Part[]): Promise<void> {
  const { head, change, oldCheck } = inquiry;
  const isEntangled = ({ embedded, path }: Part) =>
    embedded && change.parts.some((part) => isCodePart(part) && part.path === path);
  if (suspects.length === 0 && !oldCheck) addSilencedTests(inquiry);
  else if (!copyWorks(head) || suspects.some(isEntangled)) judgeBySeenRuns(inquiry, suspects);
  else {
    await runOldTests(inquiry, suspects);
    await settleChangedTests(inquiry);
    await repeatAccusations(inquiry);
  }
}

async function seekWitnesses(inquiry: Inquiry): Promise<void> {
  const { head, rows, change, keepsBehaviour } = inquiry;
  if (!change.parts.some(isCodePart)) return;
  if (copyWorks(head)) {
    if (!keepsBehaviour) await findWitnesses(inquiry);
    await confirm(inquiry);
  }
  const copyFallsShort =
    change.parts.some(({ embedded }) => embedded) ||
    rows.some((row) => row.newTestNewCode === 'passes' && !passesInCopy(inquiry, row));
  if (copyFallsShort && !rows.some(isWitness)) addSeenWitnesses(inquiry);

  const testFiles = [
    ...inquiry.sources.files,
    ...rows.filter(isWitness).flatMap((r) => r.file ?? []),
  ];
  const code = sourcesOf(inquiry, change.parts.filter(isCodePart));
  inquiry.findings.push(...(await fittedIn(code, [...new Set(testFiles)].map(change.textsOf))));
}

/** Grades a change. Each step makes only the runs that the table still needs. */
export async function prove(question: Question): Promise<Verdict> {
  const { change, check, oldCheck, harmOnly, known, allowsOldFailures } = question;
  const suspects = await suspectsIn(change, check);
  const isSettled = harmOnly && known?.passed && suspects.length === 0 && !oldCheck;
  const head = isSettled ? { column: columnOf(known), flaky: [] } : await runOnHead(question);
  const inquiry = await openInquiry(question, head);
  const { rows } = inquiry;

  if (allowsOldFailures && copyWorks(head)) await findOldFailures(inquiry);
  if (grade(rows, question).cause !== 'fails') await judgeOldTests(inquiry, suspects);
  const isOpen = /^(checked|proven)$/.test(grade(rows, question).standing);
  if (isOpen && !harmOnly) await seekWitnesses(inquiry);

  const graded = grade(rows, question);
  const mayBeDoubted = graded.standing === 'proven' || (isOpen && head.staleBuild);
  const doubt = mayBeDoubted && !harmOnly ? await doubtAbout(inquiry) : undefined;
  const namesOf = (some: typeof rows) => [...new Set(some.map(({ test }) => test))];
  return {
    standing: doubt ? 'checked' : graded.standing,
    cause: doubt ? 'doubt' : graded.cause,
    why: doubt ? doubtText(doubt) : whyOf(inquiry, graded),
    findings: inReadingOrder([...findingsOfRows(inquiry), ...inquiry.findings]),
    witnesses: namesOf(rows.filter((row) => isWitness(row) && !row.standsFor)),
    weakened: namesOf(rows.filter(isWeakened)),
    limits: [...new Set(inquiry.limits)],
    result: head.column.result,
  };
}
