export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** For other programs' output. The plugin's own files go through stored.ts, and people's through jsonc.ts. */
export function parseOrUndefined(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Keys that people use for remarks, and `$schema`. */
export const isComment = (key: string): boolean => /^(_|\$|\/\/)/.test(key);
