import type { type } from 'arktype';
import { isObject, type JsonObject } from './json.ts';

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
  return value === null ? keyword.endsWith(' | null') : keyword.startsWith(typeof value);
}

type Fault = (string | number)[] | undefined;

function faultAt(name: string | number, shape: Shape, value: unknown): Fault {
  const fault = faultIn(shape, value);
  return fault && [name, ...fault];
}

function faultInList(shape: readonly Shape[], list: unknown[]): Fault {
  const isOpen = (shape[1] as string) === '[]';
  if (!isOpen && list.length !== shape.length) return [];
  let fault: Fault;
  for (let at = 0; !fault && at < list.length; at++)
    fault = faultAt(at, shape[isOpen ? 0 : at] ?? 'unknown', list[at]);
  return fault;
}

/** Plain loops, since a hook checks hundreds of files before any of this is machine code. */
function faultInObject(shape: Record<string, Shape>, object: JsonObject): Fault {
  let fault: Fault;
  for (const key in shape) {
    const inner = shape[key] ?? 'unknown';
    if (key === '[string]') for (const name in object) fault ??= faultAt(name, inner, object[name]);
    else {
      const name = key.endsWith('?') ? key.slice(0, -1) : key;
      if (name === key || name in object) fault ??= faultAt(name, inner, object[name]);
    }
  }
  return fault;
}

/** The way to the first part of a value that does not fit, such as `['run', 'files']`. */
export function faultIn(shape: Shape, value: unknown): Fault {
  if (typeof shape === 'string') return fitsKeyword(shape, value) ? undefined : [];
  if (!Array.isArray(shape))
    return isObject(value) ? faultInObject(shape as Record<string, Shape>, value) : [];
  if (shape[0] === '===') return shape.includes(value, 1) ? undefined : [];
  return Array.isArray(value) ? faultInList(shape, value) : [];
}
