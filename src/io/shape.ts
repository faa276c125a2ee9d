import type { type } from 'arktype';
import { isObject } from './json.ts';

type Primitive = 'string' | 'number' | 'boolean';

/**
 * The part of arktype's notation that stored files are written in. Arktype takes longer to load
 * than a hook may run, so it gives a shape its type, and `faultIn` checks values against it.
 */
export type Shape =
  | Primitive
  | `${Primitive} | null`
  | 'unknown'
  | 'string[]'
  | 'number.integer >= 0'
  | readonly ['===', ...(string | number)[]]
  | readonly [Shape, '[]']
  | readonly [Shape, Shape]
  /** A name that ends in `?` is optional, and `[string]` stands for every name. */
  | { readonly [name: string]: Shape };

export type Shaped<Definition> = type.infer<Definition>;

function fitsKeyword(keyword: Extract<Shape, string>, value: unknown): boolean {
  if (keyword === 'unknown') return true;
  if (keyword === 'string[]')
    return Array.isArray(value) && value.every((entry) => typeof entry === 'string');
  if (keyword === 'number.integer >= 0') return Number.isInteger(value) && Number(value) >= 0;
  return value === null ? keyword.endsWith(' | null') : keyword.split(' ')[0] === typeof value;
}

type Member = [name: string | number, shape: Shape, value: unknown];

/** Undefined where the value is not the right kind of container. */
function membersOf(shape: Exclude<Shape, string>, value: unknown): Member[] | undefined {
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) return undefined;
    if (shape[1] === '[]') return value.map((entry, at) => [at, shape[0], entry]);
    if (value.length !== shape.length) return undefined;
    return value.map((entry, at) => [at, shape[at], entry]);
  }
  if (!isObject(value)) return undefined;
  return Object.entries(shape).flatMap(([key, inner]): Member[] => {
    if (key === '[string]')
      return Object.entries(value).map(([name, entry]) => [name, inner, entry]);
    const name = key.replace(/\?$/, '');
    return name === key || name in value ? [[name, inner, value[name]]] : [];
  });
}

/** The way to the first part of a value that does not fit, such as `['run', 'files']`. */
export function faultIn(shape: Shape, value: unknown): (string | number)[] | undefined {
  if (typeof shape === 'string') return fitsKeyword(shape, value) ? undefined : [];
  if (Array.isArray(shape) && shape[0] === '===') return shape.includes(value, 1) ? undefined : [];
  const members = membersOf(shape, value);
  if (!members) return [];
  for (const [name, inner, member] of members) {
    const fault = faultIn(inner, member);
    if (fault) return [name, ...fault];
  }
  return undefined;
}
