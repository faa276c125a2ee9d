import { Refusal } from './errors.ts';

/** Text, and what is needed to write it back as the same bytes. Line ends are left as they are. */
export interface Decoded {
  text: string;
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  bom: boolean;
}

const BOM = '\uFEFF';
/** Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Unassigned bytes map to themselves. */
const WINDOWS_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a BOM, the zero half of the first ASCII character tells the order.
  const zero = bytes.subarray(0, 512).indexOf(0);
  if (zero < 0) return undefined;
  return zero % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function withoutBom(text: string, encoding: Decoded['encoding']): Decoded {
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, encoding, bom };
}

/** Anything that is not Unicode is taken for Windows-1252, which keeps every byte of any other code page too. */
export function decode(bytes: Buffer): Decoded {
  const order = utf16Order(bytes);
  if (order)
    return withoutBom(
      (order === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le'),
      order,
    );
  const text = bytes.toString('utf8');
  if (!text.includes('\uFFFD') || Buffer.from(text).equals(bytes)) return withoutBom(text, 'utf-8');
  const legacy = bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_HIGH.charAt(c.charCodeAt(0) - 0x80));
  return { text: legacy, encoding: 'windows-1252', bom: false };
}

function toWindowsByte(character: string): string {
  const index = WINDOWS_HIGH.indexOf(character);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  throw new Refusal(
    `the file is in a legacy code page, which cannot hold "${character}". Save it as UTF-8.`,
  );
}

export function encode({ text, encoding, bom }: Decoded): Buffer {
  const whole = bom ? BOM + text : text;
  if (encoding === 'utf-8') return Buffer.from(whole);
  if (encoding === 'windows-1252')
    return Buffer.from(whole.replace(/[\u0100-\u{10ffff}]/gu, toWindowsByte), 'latin1');
  const bytes = Buffer.from(whole, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** The line end that text added to this text should use. */
export const lineEndOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
