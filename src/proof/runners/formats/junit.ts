import { Parser } from 'htmlparser2';
import { LONGEST_MESSAGE, type RunRecord } from '../records.ts';

type Attributes = Record<string, string | undefined>;

export interface JUnitCase extends RunRecord {
  titles: string[];
  /** The enclosing `testsuite` elements, outermost first. */
  suites: string[];
  className: string;
}

function caseFrom({ name = '', classname = '', file, line }: Attributes, suites: Attributes[]) {
  const owner = classname || suites.at(-1)?.name;
  return {
    file: file ?? suites.findLast((suite) => suite.file)?.file,
    titles: owner && !name.startsWith(owner) ? [owner, name] : [name],
    line: Number(line) || undefined,
    outcome: 'passed',
    suites: suites.map((suite) => suite.name ?? ''),
    className: classname,
  } satisfies JUnitCase;
}

/** Takes the text in pieces, since a report may hold all that the tests printed. */
export function readJUnit(pieces: Iterable<string>): JUnitCase[] {
  const cases: JUnitCase[] = [];
  const suites: Attributes[] = [];
  let open: JUnitCase | undefined;
  let inFailure = false;

  function fail(test: JUnitCase, element: string, { type = '', message = '' }: Attributes) {
    const cause = [message.startsWith(type) ? '' : type, message].filter(Boolean).join(': ');
    test.outcome = 'failed';
    test.message ??= `${cause}\n`;
    // Gradle calls every exception a failure, so a named type says more than the element does.
    if (element === 'failure' && !/Exception|Error|timed? ?out/i.test(cause))
      test.kind = 'assertion';
    inFailure = true;
  }

  const parser = new Parser(
    {
      onopentag(element, attributes) {
        if (element === 'testsuite') suites.push(attributes);
        else if (element === 'testcase') open = caseFrom(attributes, suites);
        else if (open && element === 'skipped') open.outcome = 'skipped';
        else if (open && /^(failure|error)$/.test(element)) fail(open, element, attributes);
      },
      ontext(text) {
        if (open && inFailure) open.message = `${open.message}${text}`.slice(0, LONGEST_MESSAGE);
      },
      onclosetag(element) {
        inFailure = false;
        if (element === 'testsuite') suites.pop();
        if (element !== 'testcase' || !open) return;
        cases.push(open);
        open = undefined;
      },
    },
    { xmlMode: true },
  );
  // Never ended, as that would close a case that was cut off, and count it as passed.
  for (const piece of pieces) parser.write(piece);
  return cases;
}
