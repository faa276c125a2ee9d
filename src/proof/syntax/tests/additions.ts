import { dotted, isCall } from '../calls.ts';
import { typed } from '../tokens.ts';
import { isFunction, marksOn, type Node, unwrapped } from '../tree.ts';
import { type Declaration, declarationAt } from './declarations.ts';

/** One imported name, and all that decides what it means. */
interface Binding {
  name: string;
  origin: string;
}

const IMPORT = /^(import_statement|import_from_statement|import_declaration|use_declaration)$/;
const LISTED =
  /^(import_specifier|namespace_import|import_spec|shorthand_property_identifier_pattern|pair_pattern)$/;

const isRequire = (statement: Node): boolean =>
  statement.is('lexical_declaration', 'variable_declaration') &&
  statement.children.every((declarator) =>
    /^require\(['"][^'"]+['"]\)[\w.]*$/.test(declarator.field('value')?.text ?? ''),
  );

/** Undefined for a statement that is no import. A name is empty where it cannot be known. */
function bindingsOf(statement: Node): Binding[] | undefined {
  if (!IMPORT.test(statement.type) && !isRequire(statement)) return undefined;
  const listed =
    statement.file.language === 'python'
      ? statement.fields('name')
      : statement
          .all((node) => LISTED.test(node.type))
          .filter(
            (node) =>
              LISTED.test(node.type) ||
              (node.is('identifier') &&
                (node.parent?.is('import_clause') ||
                  (node.role === 'name' && node.parent?.is('variable_declarator')))) ||
              (node.parent?.is('use_list') && !node.is('scoped_use_list')),
          );
  const source =
    statement.field('source') ??
    statement.field('module_name') ??
    statement.children[0]?.field('value');
  return (listed.length > 0 ? listed : [statement]).map((entry) => {
    const paths = entry
      .ancestors()
      .flatMap((above) => (above.is('scoped_use_list') ? (above.field('path') ?? []) : []));
    const origin = [source, ...paths, entry].map((part) => (part ? typed(part) : '')).join(' ');
    const isForEffect =
      (entry === statement && statement.is('import_statement')) || /^[_.] "/.test(entry.text);
    const name = isForEffect
      ? ''
      : (entry.field('name') && entry.is('import_spec') ? entry.field('name') : entry)?.text;
    return { name: /(\w+)["\s;]*$/.exec(name ?? '')?.[1] ?? '', origin };
  });
}

/** The declaration, function or call that a statement is. */
const coreOf = (statement: Node): Node =>
  statement.field('definition') ??
  (statement.is('expression_statement')
    ? unwrapped(statement.children[0] ?? statement)
    : statement);

const statementsIn = (block: Node): Node[] =>
  block.children.filter((child) => !child.is('attribute_item'));

const withMarks = (statement: Node, text: string): string =>
  [...(statement.file.language === 'rust' ? marksOn(statement).map(typed) : []), text].join(' ');

/** A suite's statement, without what it holds. */
const headOf = (statement: Node, { body }: Declaration): string =>
  withMarks(statement, body ? typed(statement).replace(typed(body), '') : typed(statement));

/** Functions that a runner calls by their name. */
const HOOK =
  /^(set_?up|tear_?down|asyncSetUp|asyncTearDown|pytest_|load_tests$|init$|TestMain$|run$|__|before|after)/i;
const REACHES_OTHERS =
  /^(vi|jest)\.(mock|unmock|doMock|hoisted)$|^mock\.module$|^(process|os|sys|System)\.(_?exit|Exit)$/;

function helperName(core: Node): string | undefined {
  const declarator = core.children.length === 1 ? core.part('variable_declarator') : undefined;
  const value = declarator?.field('value') ?? core;
  if (
    !isFunction(value) ||
    marksOn(core).some(({ text }) => !/^@[\w.]*(fixture(\(\))?|staticmethod)$/.test(text))
  )
    return undefined;
  const name = (declarator ?? core).field('name')?.text;
  return name && !HOOK.test(name) ? name : undefined;
}

function isHarmless(statement: Node, taken: Set<string>, siblings: Node[]): boolean {
  const core = coreOf(statement);
  const reachesOthers = (node: Node) =>
    declarationAt(node)?.isFocused || (isCall(node) && REACHES_OTHERS.test(dotted(node)));
  if (core.all().some(reachesOthers)) return false;
  const declared = declarationAt(core);
  if (!declared) {
    const name = helperName(core);
    return name !== undefined && !taken.has(name);
  }
  if (
    declared.isSuite &&
    !isCall(core) &&
    !core.all().some((node) => declarationAt(node)?.isSuite === false)
  )
    return false;
  return !siblings.some((sibling) => {
    const other = coreOf(sibling);
    return (declarationAt(other)?.title ?? other.field('name')?.text) === declared.title;
  });
}

function blockOnlyGrows(before: Node, after: Node, taken: Set<string>): boolean {
  const [oldBindings = [], bindings = []] = [before, after].map((block) =>
    statementsIn(block).flatMap((statement) => bindingsOf(statement) ?? []),
  );
  const isIn = (list: Binding[], { origin }: Binding) =>
    list.some((other) => other.origin === origin);
  if (!oldBindings.every((binding) => isIn(bindings, binding))) return false;
  const isFree = ({ name }: Binding) => taken.size === 0 || (name !== '' && !taken.has(name));
  if (!bindings.every((binding) => isIn(oldBindings, binding) || isFree(binding))) return false;

  const [old = [], now = []] = [before, after].map((block) =>
    statementsIn(block).filter((statement) => !bindingsOf(statement) && typed(statement) !== ''),
  );
  let kept = 0;
  for (const statement of now) {
    const next = old[kept];
    if (next && isSameOrGrown(next, statement, taken)) kept++;
    else if (
      !isHarmless(statement, taken, old) &&
      !(taken.size === 0 && /^package_/.test(statement.type))
    )
      return false;
  }
  return kept === old.length;
}

function isSameOrGrown(before: Node, after: Node, taken: Set<string>): boolean {
  if (withMarks(before, typed(before)) === withMarks(after, typed(after))) return true;
  const [old, now] = [declarationAt(coreOf(before)), declarationAt(coreOf(after))];
  if (!old?.isSuite || !old.body || !now?.body || headOf(before, old) !== headOf(after, now))
    return false;
  return blockOnlyGrows(old.body, now.body, taken);
}

/** Comments that a compiler or runner obeys. */
const directivesIn = ({ file }: Node): string =>
  String(
    file.text.match(
      /(go:build|\+build|@(jest|vitest)-environment|@ts-(nocheck|ignore)|@jsx|\/\/ (Unordered o|O)utput:).*(\n\s*\/\/.*)*/g,
    ),
  );

export function onlyGrows(before: Node, after: Node): boolean {
  const isBroken = after
    .all()
    .some(
      (node) =>
        node.is('ERROR') ||
        node.parts.some(({ start, end, type }) => start === end && type !== ';'),
    );
  if (isBroken || (before.children.length > 0 && directivesIn(before) !== directivesIn(after)))
    return false;
  const isName = (node: Node) =>
    /identifier/.test(node.type) && !/^(property|field|attribute)$/.test(node.role ?? '');
  const isOwnMember = (node: Node) =>
    node.role === 'attribute' && node.parent?.field('object')?.text === 'self';
  const taken = before.all().filter((node) => isName(node) || isOwnMember(node));
  return blockOnlyGrows(before, after, new Set(taken.map(({ text }) => text)));
}
