import { isFunction, type Node, ownNodes } from '../tree.ts';
import { type Dialect, type Edit, insert, LENGTH, NUMBER, TEXT } from './dialect.ts';

/** The files of a package share their names, so each file's helper has its own. */
const helperOf = (node: Node): string =>
  `workflow${process.getBuiltinModule('node:crypto').createHash('sha1').update(node.file.path).digest('hex').slice(0, 8)}`;

/** Types are mostly declared in other files, so a result is filled in by reflection. */
const filler = (name: string): string => `
func ${name}(result interface{}, truth bool) {
	var fill func(v wfreflect.Value, depth int)
	fill = func(v wfreflect.Value, depth int) {
		if depth > 3 || !v.CanSet() {
			return
		}
		switch kind := v.Kind(); {
		case kind == wfreflect.Bool:
			v.SetBool(truth)
		case kind <= wfreflect.Float64:
			v.Set(wfreflect.ValueOf(${NUMBER}).Convert(v.Type()))
		case kind == wfreflect.String:
			v.SetString(${TEXT})
		case kind == wfreflect.Ptr:
			v.Set(wfreflect.New(v.Type().Elem()))
			fill(v.Elem(), depth+1)
		case kind == wfreflect.Slice || kind == wfreflect.Array:
			if kind == wfreflect.Slice {
				v.Set(wfreflect.MakeSlice(v.Type(), ${LENGTH}, ${LENGTH}))
			}
			for i := 0; i < v.Len(); i++ {
				fill(v.Index(i), depth+1)
			}
		case kind == wfreflect.Map:
			key, value := wfreflect.New(v.Type().Key()).Elem(), wfreflect.New(v.Type().Elem()).Elem()
			fill(key, depth+1)
			fill(value, depth+1)
			v.Set(wfreflect.MakeMap(v.Type()))
			v.SetMapIndex(key, value)
		case kind == wfreflect.Struct:
			for i := 0; i < v.NumField(); i++ {
				fill(v.Field(i), depth+1)
			}
		case kind == wfreflect.Interface && v.NumMethod() == 0:
			v.Set(wfreflect.ValueOf(${NUMBER}))
		case depth == 0 && wfreflect.TypeOf(wferrors.New("")).AssignableTo(v.Type()):
			if !truth {
				v.Set(wfreflect.ValueOf(wferrors.New(${TEXT})))
			}
		case depth == 0:
			panic(${TEXT})
		}
	}
	fill(wfreflect.ValueOf(result).Elem(), 0)
}
`;

const marker = (name: string): string => `
var ${name}Marks wfsync.Map

func ${name}(mark string) {
	if _, isMade := ${name}Marks.LoadOrStore(mark, true); !isMade {
		_ = wfos.Mkdir(mark, 0777)
	}
}
`;

function resultsOf(node: Node): { name: string; type: string }[] {
  const result = node.field('result');
  const declarations = result?.is('parameter_list') ? result.children : result ? [result] : [];
  return declarations
    .flatMap((declaration) => {
      const isListed = declaration.is('parameter_declaration');
      const type = (isListed ? declaration.field('type') : declaration)?.text ?? '';
      const names = isListed ? declaration.fields('name').map(({ text }) => text) : [];
      return (names.length > 0 ? names : ['_']).map((name) => ({ name, type }));
    })
    .map(({ name, type }, index) => ({ name: name === '_' ? `wfResult${index}` : name, type }));
}

const runFirst = (node: Node, statement: string): Edit =>
  insert((node.field('body') as Node).start + 1, ` ${statement};`);

function standIn(node: Node, truth: boolean): Edit[] {
  const results = resultsOf(node);
  // A lone error has two values. Beside another result, it is always nil.
  const truthFor = (type: string) =>
    type === 'bool' || (results.length === 1 && type === 'error') ? truth : true;
  const fills = results.map(({ name, type }) => `${helperOf(node)}(&${name}, ${truthFor(type)}); `);
  const leave = runFirst(node, `if true { ${fills.join('')}return }`);
  const result = node.field('result');
  if (!result) return [leave];
  const text = `(${results.map(({ name, type }) => `${name} ${type}`).join(', ')})`;
  return [{ start: result.start, end: result.end, text }, leave];
}

function withHelper(root: Node, packages: string[], helper: string): Edit[] {
  const imports = packages.map((name) => `; import wf${name} "${name}"`).join('');
  return [
    insert(root.part('package_clause')?.end ?? 0, imports),
    insert(root.file.text.length, helper),
  ];
}

const nameOf = (node: Node): string =>
  [node, ...node.ancestors()].map((holder) => holder.field('name')?.text).find(Boolean) ??
  'an unnamed function';

export const go: Dialect = {
  functionsIn: (root) =>
    ownNodes(root)
      .filter(isFunction)
      .map((node) => ({ node, name: nameOf(node) })),
  valuesIn: (root) =>
    ownNodes(root)
      .filter(
        (node) => node.is('var_spec', 'const_spec') && !node.field('value')?.part('func_literal'),
      )
      .flatMap((spec) => spec.fields('name').map(({ text }) => text))
      .filter((name) => name !== '_'),
  standIn,
  probe: (node, mark) => [runFirst(node, `${helperOf(node)}(${JSON.stringify(mark)})`)],
  forStandIns: (root) => withHelper(root, ['reflect', 'errors'], filler(helperOf(root))),
  forProbes: (root) => withHelper(root, ['os', 'sync'], marker(helperOf(root))),
};
