import { chainOf, dotted, endsChain, isCall } from '../calls.ts';
import { contentOf, isString, plain } from '../tokens.ts';
import { isFunction, type Language, marksOn, type Node, ownNodes, unwrapped } from '../tree.ts';

/** A test or a suite, where it is declared. */
export interface Declaration {
  node: Node;
  title: string;
  isSuite: boolean;
  body: Node | undefined;
  /** The parameters that it runs over, and marks that state what it expects. */
  tables: Node[];
  isSkipped: boolean;
  isFocused: boolean;
}

const TEST = /^([xf]?(it|test|specify)|t|tap|tape|ava|Deno|QUnit)$/;
const SUITE = /^[xf]?(describe|context|suite)$/;
const MODIFIER =
  /^(|test|it|describe|suite|only|skip|todo|each|for|concurrent|sequential|serial|parallel|shuffle|fails|failing|fixme|fail|skipIf|runIf|todoIf|if|ignore)$/;
const SKIPPING =
  /^(x(it|test|specify|describe|context|suite)|skip|todo|fails|failing|fixme|fail|skipIf|runIf|todoIf|if|ignore)$/;

function titleOf(node: Node): string {
  if (isString(node)) return contentOf(node);
  const isJoined = node.is('binary_expression') && node.field('operator')?.text === '+';
  return isJoined ? node.children.map(titleOf).join('') : `\${${node.text}}`;
}

function javascript(node: Node): Declaration | undefined {
  if (!node.is('call_expression') || !endsChain(node)) return undefined;
  const chain = chainOf(node);
  const names = chain.map(({ name }) => name);
  const [first = '', ...modifiers] = names;
  if (!(TEST.test(first) || SUITE.test(first)) || !modifiers.every((name) => MODIFIER.test(name)))
    return undefined;
  if (
    /^(t|tap|Deno|QUnit)$/.test(first) &&
    !modifiers.some((name) => /^(test|it|describe)$/.test(name))
  )
    return undefined;

  const [title, ...rest] = chain.at(-1)?.args ?? [];
  const callback = [...rest, title].find((arg) => arg && isFunction(arg));
  if (!title || (!callback && !isString(title))) return undefined;
  const options = rest
    .filter((arg) => arg.is('object'))
    .flatMap((object) => object.children.map((pair) => plain(pair)));
  const hasOption = (name: RegExp) =>
    options.some((option) => name.test(option) && !/: false$/.test(option));
  const runs = callback?.field('body') ?? rest.findLast((arg) => !arg.is('object', 'number'));
  return {
    node,
    title: title === callback ? (title.field('name')?.text ?? '') : titleOf(title),
    isSuite: names.some((name) => SUITE.test(name)),
    body: runs,
    tables: chain.filter(({ name }) => /^(each|for)$/.test(name)).flatMap(({ args }) => args ?? []),
    isSkipped:
      !runs ||
      names.some((name) => SKIPPING.test(name)) ||
      hasOption(/^(skip|todo|fails|expectFailure)\b/),
    isFocused: names.some((name) => /^(only|fit|fdescribe)$/.test(name)) || hasOption(/^only\b/),
  };
}

/** A function or class that marks make a test or a suite. */
function marked(node: Node, isSuite: boolean, skipping: RegExp, table: RegExp): Declaration {
  const marks = marksOn(node);
  return {
    node,
    title: node.field('name')?.text ?? '',
    isSuite,
    body: node.field('body'),
    tables: marks.filter(({ text }) => table.test(text)),
    isSkipped: marks.some(({ text }) => skipping.test(text)),
    isFocused: false,
  };
}

/** By `pytestmark`, `__test__` or a skip at the top of a Python module or class. */
export const skipsAllIn = (block: Node | undefined): boolean =>
  block?.file.language === 'python' &&
  block.children.some(({ text }) =>
    /^(pytestmark\s*=[\s\S]*\b(skip|xfail)|__test__\s*=\s*False|pytest\.skip\()/.test(text),
  );

function python(node: Node): Declaration | undefined {
  const isSuite = node.is('class_definition');
  const isTest = node.is('function_definition') && /^test/.test(node.field('name')?.text ?? '');
  if ((!isSuite && !isTest) || node.ancestors().some(isFunction)) return undefined;
  if (marksOn(node).some(({ text }) => /^@[\w.]*fixture\b/.test(text))) return undefined;
  const found = marked(
    node,
    isSuite,
    /^@[\w.]*\b(skip\w*|xfail|expectedFailure)\b/,
    /^@[\w.]*(parametrize|expand|given)\b/,
  );
  const isCollected =
    !isSuite ||
    /^Test/.test(found.title) ||
    !!node.field('superclasses') ||
    /Mixin|Base/.test(found.title);
  return {
    ...found,
    isSkipped: found.isSkipped || !isCollected || (isSuite && skipsAllIn(found.body)),
  };
}

function go(node: Node): Declaration | undefined {
  const isTest = /^(Test(?!Main$)|Fuzz|Example)($|[^a-z])/.test(node.field('name')?.text ?? '');
  if (!isFunction(node) || !isTest) return undefined;
  const isIgnored = /^\/\/ ?(go:build|\+build) (ignore|never|skip)/m.test(node.file.text);
  return { ...marked(node, false, /$^/, /$^/), isSkipped: isIgnored };
}

function rust(node: Node): Declaration | undefined {
  const isTest =
    node.is('function_item') &&
    marksOn(node).some(({ text }) => /^#\[(\w+::)*(test|rstest|test_case)\b/.test(text));
  if (!isTest && !node.is('mod_item')) return undefined;
  return marked(
    node,
    !isTest,
    /^#\[(ignore\b|cfg_attr\(.*\bignore\b|cfg\((any\(\)|false|FALSE)\))/,
    /^#\[(should_panic|case|test_case)\b/,
  );
}

function java(node: Node): Declaration | undefined {
  const isTest =
    node.is('method_declaration') &&
    (marksOn(node).some(({ text }) => /^@[\w.]*(Test|TestFactory|TestTemplate)\b/.test(text)) ||
      (/^test/.test(node.field('name')?.text ?? '') &&
        /TestCase/.test(node.parent?.parent?.field('superclass')?.text ?? '')));
  if (!isTest && !node.is('class_declaration')) return undefined;
  return marked(
    node,
    !isTest,
    /^@[\w.]*(Disabled|Ignore|Enabled\w)|enabled\s*=\s*false/,
    /^@\w+Source\b|\bexpected\s*=/,
  );
}

const READERS: Record<Language, (node: Node) => Declaration | undefined> = {
  javascript,
  python,
  go,
  rust,
  java,
};

export const declarationAt = (node: Node): Declaration | undefined =>
  READERS[node.file.language](node);

const SKIP_CALL =
  /^((t|this|ctx|context|test|pytest)\.(skip|todo|fixme|xfail)|skip|pending|self\.skipTest|(\w+\.)+Skip(f|Now)?|(unittest\.)?SkipTest|(\w+\.)?assume(True|False|That))$/;

/** Whether the body itself gives up, as with `t.Skip()`. */
export const skipsItself = (body: Node): boolean =>
  ownNodes(body).some(
    (node) =>
      isCall(node) &&
      SKIP_CALL.test(dotted(node)) &&
      !chainOf(node).at(-1)?.args?.map(unwrapped).some(isFunction),
  );
