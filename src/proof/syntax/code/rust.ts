import { isFunction, marksOn, type Node } from '../tree.ts';
import { type Dialect, type Edit, insert, NUMBER, repeated, TEXT } from './dialect.ts';

const isTestOnly = (node: Node): boolean =>
  node.is('mod_item', 'function_item', 'impl_item', 'const_item', 'static_item') &&
  marksOn(node).some(({ text }) =>
    /^#\[(cfg\((all\()?test\b|(\w+::)*(test|rstest|bench|test_case)\b)/.test(text),
  );

const itemsIn = (root: Node): Node[] =>
  root.all((node) => isFunction(node) || isTestOnly(node)).filter((node) => !isTestOnly(node));

const PRIMITIVES: [type: RegExp, value: string][] = [
  [/^[iu](\d+|size)$/, NUMBER],
  [/^f\d+$/, `${NUMBER}.5`],
  [/^char$/, "'§'"],
  [/^&('\w+ )?str$/, TEXT],
  [/^(String|PathBuf|Cow<.*\bstr>)$/, `${TEXT}.into()`],
];

const whenAll = (values: (string | undefined)[], build: (list: string) => string) =>
  values.includes(undefined) ? undefined : build(values.join(', '));

function structValue(name: string, from: Node, truth: boolean, depth: number): string | undefined {
  const owner = from
    .ancestors()
    .find((above) => above.is('impl_item'))
    ?.field('type')?.text;
  const declared = from
    .ancestors()
    .flatMap((scope) => scope.children)
    .find(
      (item) =>
        item.is('struct_item') && item.field('name')?.text === (name === 'Self' ? owner : name),
    );
  const body = declared?.field('body');
  if (!body || declared?.field('type_parameters')) return undefined;
  if (body.is('ordered_field_declaration_list')) {
    return whenAll(
      body.fields('type').map((type) => valueFor(type, truth, depth + 1)),
      (list) => `${name}(${list})`,
    );
  }
  const fields = body.children.map((field) => {
    const type = field.field('type');
    const value = type && valueFor(type, truth, depth + 1);
    return value && `${field.field('name')?.text}: ${value}`;
  });
  return whenAll(fields, (list) => `${name} { ${list} }`);
}

function valueFor(type: Node, truth: boolean, depth = 0): string | undefined {
  if (depth > 3) return undefined;
  if (type.text === 'bool') return String(truth);
  if (type.is('unit_type')) return '()';
  const primitive = PRIMITIVES.find(([pattern]) => pattern.test(type.text));
  if (primitive) return primitive[1];
  if (type.is('type_identifier')) return structValue(type.text, type, truth, depth);

  const inner = (type.field('type_arguments') ?? type).children.map((child) =>
    type.is('tuple_type', 'generic_type') ? valueFor(child, truth, depth + 1) : undefined,
  );
  if (type.is('tuple_type')) return whenAll(inner, (list) => `(${list},)`);
  const [first] = inner;
  const container = type.field('type')?.text.split('::').at(-1) ?? '';
  if (!first) return undefined;
  if (container === 'Option') return `Some(${first})`;
  // `Result<()>` says only yes or no, and no error can be made, so the second stand-in panics.
  if (container === 'Result') return first === '()' && !truth ? undefined : `Ok(${first})`;
  if (container === 'Box') return `Box::new(${first})`;
  if (/^(Vec|VecDeque|HashSet|BTreeSet)$/.test(container)) return `[${repeated(first)}].into()`;
  return /^(Hash|BTree)Map$/.test(container)
    ? whenAll(inner, (list) => `[(${list})].into()`)
    : undefined;
}

function runFirst(node: Node, statement: string): Edit[] {
  const body = node.field('body') as Node;
  const attribute = body.children.findLast((child) => child.is('inner_attribute_item'));
  return [
    insert(node.start, '#[allow(warnings, unused, unused_extern_crates, clippy::all)] '),
    insert(attribute?.end ?? body.start + 1, ` ${statement}`),
  ];
}

const isConst = (node: Node): boolean =>
  /\bconst\b/.test(node.part('function_modifiers')?.text ?? '');

function standIn(node: Node, truth: boolean): Edit[] {
  const type = node.field('return_type');
  const value = type ? valueFor(type, truth) : '';
  const isUsable = value !== undefined && !(isConst(node) && /into\(\)|Box::/.test(value));
  return runFirst(node, `if true { ${isUsable ? `return ${value}` : `panic!(${TEXT})`}; }`);
}

function probe(node: Node, mark: string): Edit[] {
  if (isConst(node)) return [];
  const once = 'static ONCE: wf::sync::Once = wf::sync::Once::new();';
  const make = `let _ = wf::fs::create_dir("${mark.replace(/["\\]/g, '\\$&')}");`;
  return runFirst(node, `{ extern crate std as wf; ${once} ONCE.call_once(|| { ${make} }); }`);
}

const nameOf = (node: Node): string => node.field('name')?.text ?? '';

export const rust: Dialect = {
  functionsIn: (root) =>
    itemsIn(root)
      .filter((node) => node.is('function_item'))
      .map((node) => ({ node, name: nameOf(node) })),
  valuesIn: (root) =>
    itemsIn(root)
      .filter((node) => node.is('const_item', 'static_item'))
      .map(nameOf),
  standIn,
  probe,
};
