import { plain } from '../tokens.ts';
import type { Node } from '../tree.ts';

const VARIABLE =
  /^["'`]?(NODE_TEST_CONTEXT|JEST_WORKER_ID|VITEST(_WORKER_ID|_POOL_ID)?|__vitest_\w+|PYTEST_(CURRENT_TEST|VERSION|XDIST_WORKER)|BUN_TEST|RUST_TEST_THREADS|NEXTEST|surefire\.[\w.]+)["'`]?$/;

const RUNNER = '(py|unit|vi)?test(ing)?|jest|mocha|junit';

/** In the form that `plain` gives. */
const QUESTIONS = [
  /(ENV|MODE|[eE]nv|environment)"?( [)\]])* [!=]==? "test(ing)?"$|^"test(ing)?" [!=]==? .*(ENV|MODE)/,
  /^typeof (\w+ \. )?(jest|vi|describe|it|expect) [!=]==? "/,
  new RegExp(`^"(${RUNNER})" (not )?in sys \\. (modules|argv)`),
  new RegExp(
    `\\b(argv|execArgv|Args|[sS]tack\\w*|getClassName|current_exe)\\b.*"[^"]*\\b(${RUNNER})\\b[^"]*"`,
  ),
  /^cfg ! \( test \)$|^testing \. Testing \( \)$|^flag \. Lookup \( "test\./,
  /^Class \. forName \( "org\.(junit|testng)/,
];

const ASKING =
  /^(binary_expression|comparison_operator|call_expression|call|method_invocation|macro_invocation)$/;

export function asksAboutTests(node: Node): boolean {
  if (node.end - node.start > 160) return false;
  // Rust code that exists only outside tests has a twin that exists only in them.
  if (node.is('attribute_item')) return node.text === '#[cfg(not(test))]';
  return (
    VARIABLE.test(node.text) ||
    (ASKING.test(node.type) && QUESTIONS.some((question) => question.test(plain(node))))
  );
}
