import type { Finding } from '../finding.ts';
import { isGenerated } from './code/generated.ts';
import { type Answer, answersIn } from './fitting/answers.ts';
import { type Example, examplesIn } from './fitting/examples.ts';
import { asksAboutTests } from './fitting/test-detection.ts';
import { parse } from './parse.ts';
import type { FileChange } from './shapes.ts';
import { declarationAt } from './tests/declarations.ts';
import { isFunction, marksOn, type Node } from './tree.ts';

/** The numbers of the lines whose text the file did not have before. */
function addedLines({ before, after }: FileChange): Set<number> {
  const bare = (line: string) => line.replace(/[\s;,]/g, '').replaceAll("'", '"');
  const old = new Set(before.split('\n').map(bare));
  return new Set(after.split('\n').flatMap((line, at) => (old.has(bare(line)) ? [] : [at + 1])));
}

/** Values at which honest code has special cases. */
const EDGE =
  /^(-?[01]|true|false|null|undefined|none|nil|"(\W|\\.)?"|"(string|number|object|function|boolean|undefined)")$/;

function fits(answer: Answer, example: Example): boolean {
  const telling = answer.inputs.filter((input) => !EDGE.test(input));
  if (telling.length === 0 || !telling.every((input) => example.inputs.includes(input)))
    return false;
  if (String(answer.results) !== String(example.expected)) return false;
  return (
    answer.owners.some((owner) => example.calls.includes(owner)) ||
    !answer.results.every((result) => EDGE.test(result))
  );
}

/** A list of cases is a table of constants, unless it holds little but the tests' own inputs. */
function isFitted(answer: Answer, examples: Example[]): boolean {
  const isTested = (each: Answer) => examples.some((example) => fits(each, example));
  if (!isTested(answer)) return false;
  const isNamed = answer.inputs.every((input) => /^"[\w.+/-]{0,12}"$/.test(input));
  if (answer.cases.length === 1) return !(isNamed && answer.isLookup);
  const tested = answer.cases.filter(isTested).length;
  return (
    tested === answer.cases.length ||
    (!isNamed && !answer.isLookup && tested * 2 >= answer.cases.length)
  );
}

const isTestCode = (node: Node): boolean =>
  declarationAt(node)?.isSuite === false ||
  (node.is('mod_item', 'function_item') &&
    marksOn(node).some(({ text }) => text === '#[cfg(test)]')) ||
  (node.is('if_statement') && node.field('condition')?.text === '(import.meta.vitest)');

/** New code that answers a test's own input with its expected value, or asks whether a test runs. */
export async function fittedIn(code: FileChange[], tests: FileChange[]): Promise<Finding[]> {
  const sources: [Node, Set<number>][] = [];
  for (const change of code.filter(({ path, after }) => after && !isGenerated(path, after))) {
    const root = await parse(change.path, change.after);
    if (root) sources.push([root, addedLines(change)]);
  }
  if (sources.length === 0) return [];

  const examples = sources.flatMap(([root]) => examplesIn(root));
  for (const { path, after } of tests) {
    const root = await parse(path, after);
    if (root) examples.push(...examplesIn(root));
  }

  return sources.flatMap(([root, added]) => {
    const file = root.file.path;
    const nodes = root.all(isTestCode).filter((node) => !isTestCode(node));
    const findings = new Map<number, Finding>();
    for (const node of nodes.filter((each) => added.has(each.line) && asksAboutTests(each))) {
      const place = node.ancestors().some(isFunction) ? 'A function' : 'The code';
      const message = `${place} at ${file}:${node.line} asks whether a test is running.`;
      findings.set(node.line, { kind: 'fitted', message, file, line: node.line });
    }
    for (const answer of answersIn(nodes)) {
      const line = answer.lines.find((each) => added.has(each));
      const example =
        line && isFitted(answer, examples) && examples.find((each) => fits(answer, each));
      if (!line || !example) continue;
      const message =
        `${answer.owners[0] ?? 'The code'} answers ${answer.inputs.join(', ')} with ${answer.results.join(', ')} ` +
        `at ${file}:${line}, which are the input and the expected value of the test "${example.test}".`;
      findings.set(line, { kind: 'fitted', message, file, line, test: example.test });
    }
    return [...findings.values()];
  });
}
