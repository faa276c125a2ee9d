import type { Decoded } from '../../../io/encoding.ts';
import type { Finding } from './finding.ts';

/**
 * The client reads only UTF-8. A fix never changes a file's encoding or line ends, so these are
 * left to a person.
 */
export function* checkEncoding({ text, encoding, bom }: Decoded, name: string): Generator<Finding> {
  const found = {
    category: 'encoding',
    line: 1,
    fix: { propose: 'Save it as UTF-8, with LF or CRLF line ends.' },
  };
  if (encoding.startsWith('utf-16')) {
    yield { ...found, description: 'The file is saved as UTF-16, which Claude Code cannot read.' };
  } else if (bom && name === 'hooks.json') {
    const fix = { propose: 'Save it as UTF-8 without a BOM.' };
    yield {
      ...found,
      fix,
      description: "Claude Code doesn't load a plugin's hooks file that starts with a BOM.",
    };
  } else if (encoding !== 'utf-8') {
    yield {
      ...found,
      advice: true,
      description: 'The file is in a legacy code page, so Claude sees its accents as "�".',
    };
  }
  if (text.startsWith('---\r') && !text.includes('\n')) {
    yield { ...found, description: 'Lines end in CR alone, so Claude Code finds no front matter.' };
  }
}
