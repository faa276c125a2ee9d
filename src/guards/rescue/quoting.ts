const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** A path as git quotes it where a command has no `-z`. */
export const quotePath = (path: string): string =>
  `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

export function unquotePath(written: string): string {
  if (!written.startsWith('"')) return written;
  // An octal escape is one byte of a character, so the work is done on bytes.
  const bytes = Buffer.from(written.slice(1, -1))
    .toString('latin1')
    .replace(/\\(?:([0-7]{3})|(.))/gs, (_, octal, letter) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPES[letter] ?? letter),
    );
  return Buffer.from(bytes, 'latin1').toString();
}
