import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { Disk } from '../../../src/feedback/checkers/disk.ts';
import { PythonImpact } from '../../../src/feedback/checkers/python/impact.ts';
import { sandbox } from '../../support/sandbox.ts';
import { openTypeScript, typedProject } from '../types/fixture.ts';

const othersAmong = (files, edited) =>
  files
    .map((file) => basename(file))
    .filter((name) => name !== basename(edited))
    .sort();

const MODELS = `"""Models. def fake(): a docstring defines nothing."""
import os

LIMIT = 10  # at most

class Item:
    def __init__(self) -> None:
        self.price = 1

    def label(self) -> str:
        return "item"

def typed(
    item: Item,
) -> int:
    return 1

def inferred():
    return LIMIT
`;
const PYTHON = {
  'src/shop/__init__.py': 'from .models import typed as price_of\n',
  'src/shop/models.py': MODELS,
  'src/shop/sub/relative.py': 'from ..models import (\n    Item,\n)\ndef make() -> Item: ...\n',
  'src/derived.py': 'from shop.sub import relative\nrelative.make().price\n',
  'src/renamed.py': 'import shop\nshop.price_of\n',
  'src/star.py': 'from shop.models import *\ninferred()\n',
  'src/lazy.py': 'def run() -> None:\n    from shop.models import inferred\n',
  'src/stranger.py': 'def typed(): ...\n',
};
const USERS_OF_ITEM = ['__init__.py', 'derived.py', 'relative.py', 'renamed.py'];

test.each([
  ['a comment', 'at most', 'no more', []],
  ['an added import', 'import os', 'import os\nimport sys\nfrom re import sub', []],
  ['the body of a function with a return type', 'return 1', 'return 2', []],
  ['the body of such a method', '"item"', '"thing"', []],
  ['a signature', '-> int', '-> str', ['__init__.py', 'renamed.py']],
  ['a constant behind an inferred type', '= 10', '= ""', ['lazy.py', 'star.py']],
  ['an attribute that a method sets', 'price = 1', 'price = ""', USERS_OF_ITEM],
])('Python: a change of %s reaches its users and no others', (_, from, to, expected) => {
  const box = sandbox(
    { ...PYTHON, 'src/shop/models.py': MODELS.replace(from, to) },
    { branch: false },
  );
  const impact = new PythonImpact(box.project, new Disk(() => true));
  const file = box.path('src/shop/models.py');
  const affected = impact.affectedBy(file, MODELS, () => Object.keys(PYTHON).map(box.path));
  expect(othersAmong(affected, file)).toEqual(expected);
});

const script = (code, markup = '<p>text</p>') =>
  `<script lang="ts">\n${code}\n</script>\n${markup}\n`;
const PROPS = 'type Size = number;\nconst local = 1;\nlet { size }: { size: Size } = $props();';
const PARENT = ['Parent.svelte'];

test.each([
  ['private code', script(PROPS), 'local = 1', 'local = 2', []],
  ['plain markup', script(PROPS, '<slot /><p>text</p>'), 'text', 'words', []],
  ['a type behind its props', script(PROPS), '= number', '= string', PARENT],
  ['an old-style prop', script('export let size = 1;'), '1', "''", PARENT],
  [
    'a value that a slot passes',
    script(PROPS, '<slot {local} />'),
    'local = 1',
    "local = ''",
    PARENT,
  ],
  ['a forwarded event', script(PROPS, '<p on:click>text</p>'), ' on:click', '', PARENT],
  ['its type parameters', script(PROPS), '"ts"', '"ts" generics="T extends Array<1>"', PARENT],
])(
  'in a component, a change of %s reaches its parent only if it can matter',
  async (_, before, from, to, expected) => {
    const box = typedProject(5, {
      'src/Child.svelte': before.replace(from, to),
      'src/Parent.svelte': script("import Child from './Child.svelte';", '<Child />'),
      'src/Grandparent.svelte': script("import Parent from './Parent.svelte';", '<Parent />'),
    });
    const file = box.path('src/Child.svelte');
    expect(othersAmong(await openTypeScript(box).affectedBy(file, before), file)).toEqual(expected);
  },
);
