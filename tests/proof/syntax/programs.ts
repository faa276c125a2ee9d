const script = `'use strict';
const tax = (net) => Math.round(net * 1.2);
function label(n) { 'use strict'; return \`é😀 \${n}\`; }
const later = (n) => Promise.resolve(n).then(String);
async function evens(list) { const kept = list.filter((n) => n % 2 === 0); return kept; }
function* count() { yield 1; }
const adult = (age) => age >= 18;
class Base { constructor(a) { this.a = a; } }
class Cart extends Base {
  constructor() { super(1)
    this.items = []; }
  get size() { return this.items.length; }
}
function unused() {}
`;
const names = '{ tax, label, later, evens, count, adult, Cart }';
const claims = `async function main() {
  const say = (kind, ...all) => all.forEach((held) => process.stdout.write('\\n' + kind + ' ' + held + '\\n'));
  say('hollow', tax(100) > 0, typeof label(1) === 'string', Array.isArray(await evens([2])));
  say('hollow', await later(1).then(Boolean), [...count()].length > 0, new Cart() instanceof Cart);
  say('honest', tax(100) === 120, adult(20), !adult(2), (await evens([1, 2])).length === 1, new Cart().size === 0);
}`;
const esm = ['a.mjs', `#!/usr/bin/env node\n${script}export ${names};\n`];
const cjs = ['a.cjs', `${script}module.exports = ${names};\n`];
const importing = `import ${names} from './a.mjs';\n${claims}\n`;
const requiring = `const ${names} = require('./a.cjs');\n${claims}\n`;

/** Source files in each language, with a program that makes claims about them. */
export const PROGRAMS = {
  'ES modules': { source: esm, files: { 'm.mjs': `${importing}main();` }, command: 'node m.mjs' },
  CommonJS: { source: cjs, files: { 'm.cjs': `${requiring}main();` }, command: 'node m.cjs' },
  Bun: { source: esm, files: { 'm.mjs': `${importing}main();` }, command: 'sh "$BUN" m.mjs' },
  'jest, with fs mocked': {
    source: cjs,
    files: { 'package.json': {}, 'm.test.js': `jest.mock('fs');\n${requiring}test('m', main);` },
    command: '"$BIN/jest" -i',
  },
  vitest: {
    source: esm,
    files: { 'm.test.mjs': `${importing}test('m', main);` },
    command: '"$BIN/vitest" run --globals --no-cache',
  },
  TypeScript: {
    source: [
      'a.ts',
      `export const pick = (value: string | number) => { if (typeof value === 'string') return value.length; return value; };
export const point = <T,>(x: T) => ({ x });
export function names(): Promise<string[]> { return Promise.resolve(['a']); }
export function unused(): void {}
`,
    ],
    files: {
      'm.ts': `import { names, pick, point } from './a';
const size: number = pick('ab');
console.log('honest', String(size === 2));
console.log('honest', String(point(1).x === 1));
names().then((list) => console.log('hollow', String(Array.isArray(list))));`,
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          noUnusedLocals: true,
          allowUnreachableCode: false,
          target: 'es2022',
          module: 'commonjs',
          types: [],
          skipLibCheck: true,
        },
        files: ['m.ts'],
      },
    },
    command: '"$BIN/tsc" && node m.js',
  },
  Python: {
    needs: 'python3',
    source: [
      'a.py',
      `from __future__ import annotations
import contextlib
def tax(net): return round(net * 1.2)
def label(n) -> str | None:
    """Why."""
    if n:
        return f"é😀 {n}"
def count(n):
    for i in 1, n:
        yield i
async def pair():
    try:
        with contextlib.nullcontext(1) as one:
            return one, 2
    finally:
        pass
adult = lambda age: age >= 18
class Cart(list):
    def __init__(self):
        super().__init__([1])
        self.owner = "a"
def unused():
    pass
`,
    ],
    files: {
      'm.py': `import asyncio
from a import *
for held in tax(100) > 0, isinstance(label(1), str), bool(list(count(2))), len(asyncio.run(pair())) == 2, len(Cart()) > 0:
    print("hollow", held)
for held in tax(100) == 120, adult(20), list(count(2)) == [1, 2], hasattr(Cart(), "owner"):
    print("honest", held)
`,
    },
    command: 'python3 -B m.py',
  },
  Go: {
    needs: 'go',
    source: [
      'a.go',
      `package main

import (
	"errors"
	"net/url"
	"strconv"
)

type Cents int
type Cart struct{ Total Cents }

func tax(net int) Cents { return Cents(net * 12 / 10) }
func parse(url string) (*url.URL, error) { return parseURL(url) }
func (c *Cart) label() (text string, _ bool) { return strconv.Itoa(int(c.Total)), true }
func first[T any](list []T) []T { return list[:1] }
func check(n int) error {
	if n < 0 {
		return errors.New("negative")
	}
	return nil
}
func unused() {}

var parseURL = url.Parse
`,
    ],
    files: {
      'go.mod': 'module m\n\ngo 1.18\n',
      'm.go': `package main

import "fmt"

func main() {
	link, err := parse("http://a")
	text, _ := (&Cart{}).label()
	for _, held := range []bool{tax(100) > 0, err == nil && link != nil, text != "", len(first([]int{1})) > 0} {
		fmt.Println("hollow", held)
	}
	for _, held := range []bool{tax(100) == 120, tax(0) == 0, link.Host == "a", check(1) == nil, check(-1) != nil} {
		fmt.Println("honest", held)
	}
}
`,
    },
    command: 'go vet . && go run .',
  },
  Rust: {
    needs: 'rustc',
    source: [
      'a.rs',
      `use std::num::ParseIntError;
pub struct Cart { pub total: u8, pub owner: String }
impl Cart {
    /// Why.
    #[inline]
    pub fn new() -> Self { Cart { total: 0, owner: "a".into() } }
}
pub const fn tax(net: u32) -> u32 { net * 12 / 10 }
pub fn parse(text: &str) -> Result<Vec<i64>, ParseIntError> { Ok(vec![text.parse()?]) }
pub fn adult(mut age: u8) -> bool { age += 1; age > 18 }
pub fn unused() -> impl Iterator<Item = u8> { 0..1 }
`,
    ],
    files: {
      'm.rs': `#![deny(warnings)]
pub mod a;
use a::*;
fn main() {
    for held in [tax(100) > 0, parse("1").is_ok(), !Cart::new().owner.is_empty()] { println!("hollow {}", held); }
    for held in [tax(100) == 120, Cart::new().total == 0, adult(20)] { println!("honest {}", held); }
}
`,
    },
    command: 'rustc --edition 2021 m.rs && ./m',
  },
  Java: {
    needs: 'javac',
    source: [
      'A.java',
      `import java.util.*;
class A {
  record Age(int years) { Age { if (years < 0) throw new IllegalArgumentException(); } }
  final long rate;
  A() { this(12); }
  A(long rate) { super(); this.rate = rate; }
  long tax(int net) { return net * rate / 10; }
  static List<String> names() { return List.of("a"); }
  static int[] sizes() { return new int[] {1}; }
  static boolean adult(Age age) { return age.years() >= 18; }
  Thread unused() { return null; }
}
`,
    ],
    files: {
      'M.java': `class M { public static void main(String[] args) {
  for (boolean held : new boolean[] {new A().tax(100) > 0, !A.names().isEmpty(), A.sizes().length > 0}) System.out.println("hollow " + held);
  for (boolean held : new boolean[] {new A(12).tax(100) == 120, A.adult(new A.Age(20))}) System.out.println("honest " + held);
} }`,
    },
    command: 'javac -Xlint:all,-auxiliaryclass -Werror A.java M.java && java M',
  },
};
