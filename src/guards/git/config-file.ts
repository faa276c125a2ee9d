export type Setting = [key: string, value: string];

const ENTRY =
  /\[\s*([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\s*\]|[#;].*|([A-Za-z][\w-]*)[ \t]*(=(?:\\\n|\\.|.)*)?/g;
const VALUE_PIECE = /\\[\s\S]|"|[#;]|[ \t]+|[^\\"#; \t]+/g;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', b: '\b', '\n': '' };

/** Section and name ignore case; what lies between them does not. */
export function normalKey(key: string): string {
  const [first, last] = [key.indexOf('.'), key.lastIndexOf('.')];
  return key.slice(0, first).toLowerCase() + key.slice(first, last) + key.slice(last).toLowerCase();
}

function valueFrom(written: string): string {
  let [value, blanks, inQuotes] = ['', '', false];
  for (const [piece] of written.matchAll(VALUE_PIECE)) {
    if (!inQuotes && (piece === '#' || piece === ';')) break;
    if (!inQuotes && /^[ \t]/.test(piece)) {
      blanks = value && piece;
      continue;
    }
    if (piece === '"') inQuotes = !inQuotes;
    const text = piece.startsWith('\\') ? (ESCAPES[piece.charAt(1)] ?? piece.charAt(1)) : piece;
    [value, blanks] = [value + blanks + (piece === '"' ? '' : text), ''];
  }
  return value;
}

/** The settings of one git configuration file, in order. */
export function parseConfig(text: string): Setting[] {
  const settings: Setting[] = [];
  let prefix = '';
  const entries = text.replaceAll('\r\n', '\n').matchAll(ENTRY);
  for (const [, section, subsection, name, written] of entries) {
    if (section) prefix = section.toLowerCase();
    if (subsection) prefix += `.${subsection.replace(/\\(.)/g, '$1')}`;
    if (!name) continue;
    const value = written ? valueFrom(written.slice(1)) : 'true';
    settings.push([`${prefix}.${name.toLowerCase()}`, value]);
  }
  return settings;
}
