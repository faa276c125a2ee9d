import { isFunction, type Node, ownNodes } from '../tree.ts';
import { type Dialect, type Edit, insert, LENGTH, NUMBER, TEXT } from './dialect.ts';

const VALUES: [type: RegExp, value: string][] = [
  [/^(int|Integer|Number|Object)$/, NUMBER],
  [/^[lL]ong$/, `${NUMBER}L`],
  [/^[sS]hort$/, `(short) ${NUMBER}`],
  [/^[bB]yte$/, `(byte) ${NUMBER}`],
  [/^[dD]ouble$/, `${NUMBER}.5`],
  [/^[fF]loat$/, `${NUMBER}.5f`],
  [/^(char|Character)$/, "'~'"],
  [/^(String|CharSequence)$/, TEXT],
  [/^BigDecimal$/, `java.math.BigDecimal.valueOf(${NUMBER})`],
  [/^BigInteger$/, `java.math.BigInteger.valueOf(${NUMBER})`],
];

function valueFor(type: Node, truth: boolean): string | undefined {
  if (/^[bB]oolean$/.test(type.text)) return String(truth);
  if (/^[\w.]+\[\]$/.test(type.text)) {
    const element = valueFor(type.field('element') as Node, truth) ?? 'null';
    return `new ${type.text} {${`${element}, `.repeat(LENGTH)}}`;
  }
  const nameOf = (named: Node) => named.text.replace(/^java\.[a-z.]+/, '');
  if (!type.is('generic_type')) return VALUES.find(([pattern]) => pattern.test(nameOf(type)))?.[1];

  const [first, second] = (type.part('type_arguments')?.children ?? []).map((inner) =>
    valueFor(inner, truth),
  );
  const container = nameOf(type.children[0] as Node);
  const copies = `java.util.Collections.nCopies(${LENGTH}, ${first ?? 'null'})`;
  if (/^(List|ArrayList|Collection|Iterable)$/.test(container))
    return `new java.util.ArrayList<>(${copies})`;
  if (/^(Hash)?Set$/.test(container)) return `new java.util.HashSet<>(${copies})`;
  if (/^(Hash)?Map$/.test(container)) {
    return `new java.util.HashMap<>(java.util.Collections.singletonMap(${first ?? 'null'}, ${second ?? 'null'}))`;
  }
  if (container === 'Optional') return first && `java.util.Optional.of(${first})`;
  if (container !== 'CompletableFuture') return undefined;
  return `java.util.concurrent.CompletableFuture.completedFuture(${first ?? 'null'})`;
}

const parentCallIn = (node: Node): Node | undefined =>
  node.field('body')?.part('explicit_constructor_invocation');

const runFirst = (node: Node, statement: string): Edit =>
  insert(parentCallIn(node)?.end ?? (node.field('body') as Node).start + 1, ` ${statement}`);

const modifiersOf = (node: Node): string[] =>
  node.part('modifiers')?.parts.map(({ type }) => type) ?? [];

/** A constructor may not return before each final field has a value. */
function finalFieldsSet(node: Node, truth: boolean): string {
  if (parentCallIn(node)?.part('this')) return '';
  const assign = (type: Node | undefined, name: Node | undefined) =>
    `this.${name?.text} = ${(type && valueFor(type, truth)) ?? 'null'}; `;
  const components = node.parent?.parent?.field('parameters')?.children ?? [];
  const fields = (node.parent?.children ?? [])
    .filter(
      (member) => modifiersOf(member).includes('final') && !modifiersOf(member).includes('static'),
    )
    .flatMap((member) => member.fields('declarator'))
    .filter((declarator) => !declarator.field('value'));
  return [
    ...components.map((component) => assign(component.field('type'), component.field('name'))),
    ...fields.map((field) => assign(field.parent?.field('type'), field.field('name'))),
  ].join('');
}

function standIn(node: Node, truth: boolean): Edit[] {
  if (node.is('compact_constructor_declaration')) {
    return [runFirst(node, 'if (false) {'), insert((node.field('body') as Node).end - 1, '}')];
  }
  const type = node.field('type');
  if (!type) return [runFirst(node, `if (true) { ${finalFieldsSet(node, truth)}return; }`)];
  const value = type.is('void_type') ? '' : valueFor(type, truth);
  const leave =
    value === undefined ? `throw new IllegalStateException(${TEXT})` : `return ${value}`;
  return [runFirst(node, `if (true) ${leave};`)];
}

function probe(node: Node, mark: string): Edit[] {
  const path = JSON.stringify(mark);
  const make = `if (System.getProperties().putIfAbsent(${path}, "") == null) new java.io.File(${path}).mkdir();`;
  return [runFirst(node, `try { ${make} } catch (RuntimeException $e) {}`)];
}

export const java: Dialect = {
  functionsIn: (root) =>
    ownNodes(root)
      .filter((node) => isFunction(node) && !node.is('lambda_expression'))
      .map((node) => ({ node, name: node.field('name')?.text ?? '' })),
  valuesIn: (root) =>
    ownNodes(root)
      .filter(
        (node) =>
          node.is('constant_declaration', 'enum_constant') || modifiersOf(node).includes('static'),
      )
      .flatMap((node) => (node.is('enum_constant') ? [node] : node.fields('declarator')))
      .map((node) => node.field('name')?.text ?? ''),
  standIn,
  probe,
};
