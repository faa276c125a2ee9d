import { calledName, isCall } from '../calls.ts';
import { type Assertion, assertionsIn } from '../tests/assertions.ts';
import { sidesOf } from '../tests/checks.ts';
import type { Declaration } from '../tests/declarations.ts';
import { definitionOf, definitionsIn, lineagesIn, literalsIn } from '../tests/read-tests.ts';
import type { Node } from '../tree.ts';

/** What one assertion, or one row of a table, puts in and wants out. */
export interface Example {
  test: string;
  calls: string[];
  inputs: string[];
  expected: string[];
}

type Definitions = ReturnType<typeof definitionsIn>;

/** The expression, and the values of the variables in it. */
function withVariables(node: Node | undefined, definitions: Definitions, depth = 0): Node[] {
  if (!node) return [];
  const names = depth < 3 ? node.find('identifier') : [];
  const values = names.flatMap((name) => definitionOf(name.text, name, definitions) ?? []);
  const data = values.filter((value) => !value.field('parameters') && !value.contains(node));
  return [node, ...data.flatMap((value) => withVariables(value, definitions, depth + 1))];
}

const callsIn = (nodes: Node[]): string[] =>
  nodes.flatMap((node) => node.all().filter(isCall).map(calledName));

function exampleOf(assertion: Assertion, test: string, definitions: Definitions): Example {
  const [subject = [], expected = []] = sidesOf(assertion).map((side) =>
    withVariables(side, definitions),
  );
  const wantsTruth = /^ok$|truthy|falsy/i.test(assertion.matcher);
  const truth = String(assertion.isNegated === /falsy/i.test(assertion.matcher));
  return {
    test,
    calls: callsIn(subject),
    inputs: subject.flatMap(literalsIn),
    expected: wantsTruth ? [truth] : expected.flatMap(literalsIn),
  };
}

const ROW = /^(array|list|tuple|object|dictionary|tuple_expression|literal_value|token_tree)$/;

/** In a row of a table, the expected value is taken to be the last. */
function rowsOf({ body, tables, title }: Declaration, definitions: Definitions): Example[] {
  const parts = [...tables, ...(body ? [body] : [])];
  const isTable =
    tables.length > 0 || body?.all().some(({ type }) => /^(enhanced_)?for_/.test(type));
  const rows = (isTable ? parts : [])
    .flatMap((part) => withVariables(part, definitions, 2))
    .flatMap((part) =>
      part.all().filter((node) => ROW.test(node.type) && node.children.length > 1),
    );
  const calls = callsIn(parts);
  return rows.map(({ children }) => ({
    test: title,
    calls,
    inputs: children.slice(0, -1).flatMap(literalsIn),
    expected: children.slice(-1).flatMap(literalsIn),
  }));
}

export function examplesIn(root: Node): Example[] {
  const definitions = definitionsIn(root);
  return lineagesIn(root).flatMap((lineage) => {
    const test = lineage.at(-1) as Declaration;
    const assertions = test.body ? assertionsIn(test.body) : [];
    return [
      ...assertions.map((each) => exampleOf(each, test.title, definitions)),
      ...rowsOf(test, definitions),
    ];
  });
}
