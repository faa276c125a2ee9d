import { forEachChild, type HereDoc, type SyntaxNode, type Word, type WordPart } from 'unbash';
import { expandBraces } from '../../io/wildcards.ts';
import { CHARACTERS_PER_STEP, LIMITS } from './limits.ts';
import { blend } from './merge.ts';
import { applyOperation } from './parameters.ts';
import { type Shell, variableIn } from './shell.ts';
import { afterChild, type State, UNKNOWN, withVariable } from './state.ts';

/** Marks where a word splits. An array is kept as its elements with this between them. */
export const FIELD_BREAK = '\x1f';

/** Expands the words of one command. Substitutions run as they are met, so `state` moves on. */
export class Expansion {
  state: State;
  readonly #shell: Shell;

  constructor(shell: Shell, state: State) {
    this.#shell = shell;
    this.state = state;
  }

  /** As one string, as in an assignment. */
  text(word: Word): string {
    return this.#expand(word, true).replaceAll(FIELD_BREAK, ' ');
  }

  /** As arguments. Globs stay as they are written. */
  fields(word: Word): string[] {
    const text = this.#expand(word, false);
    if (!word.parts) return [text];
    const hasBraces = word.parts.some(({ type }) => type === 'BraceExpansion');
    const texts = hasBraces ? (expandBraces(text) ?? [UNKNOWN]) : [text];
    const fields = texts.flatMap((one) => one.split(FIELD_BREAK)).filter(Boolean);
    return fields.length === 0 && /^["'](?!\$@|\$\{.*@)/.test(word.text) ? [''] : fields;
  }

  hereDocument({ body, delimiter }: HereDoc): string {
    if (body.parts) return this.#join(body.parts, true).replaceAll(FIELD_BREAK, ' ');
    return delimiter?.quoted ? body.text : body.text.replace(/\\([$`\\])/g, '$1');
  }

  /** Runs the substitutions inside something whose own value is not worked out, such as arithmetic. */
  unknown(node: SyntaxNode): string {
    const pending = [node];
    for (let next = pending.pop(); next; next = pending.pop()) {
      // Arithmetic may assign to any variable that it names.
      if (next.type === 'ArithmeticWord' && this.state.variables.has(next.value)) {
        this.state = withVariable(this.state, next.value, UNKNOWN);
      }
      if (next.type === 'Script') this.#capture(next);
      else forEachChild(next, (child) => void pending.push(child));
    }
    return UNKNOWN;
  }

  #expand(word: Word, quoted: boolean): string {
    const text = word.parts ? this.#join(word.parts, quoted) : word.value;
    return /^~(\/|$)/.test(word.text) ? this.#parameter('HOME') + text.slice(1) : text;
  }

  #join(parts: readonly WordPart[], quoted: boolean): string {
    let text = '';
    for (const part of parts) text += this.#part(part, quoted);
    this.#shell.spend(text.length / CHARACTERS_PER_STEP);
    return text.length > LIMITS.characters ? UNKNOWN : text;
  }

  #part(part: WordPart, quoted: boolean): string {
    const split = (text: string) => (quoted ? text : text.replace(/[ \t\n]+/g, FIELD_BREAK));
    switch (part.type) {
      case 'Literal':
      case 'Glob':
      case 'SingleQuoted':
      case 'AnsiCQuoted':
        return part.value;
      case 'DoubleQuoted':
      case 'LocaleString':
        return this.#join(part.parts, true);
      case 'SimpleExpansion':
        return split(this.#parameter(part.text.slice(1)));
      case 'ParameterExpansion': {
        if (part.prefix) return this.unknown(part);
        const value = this.#parameter(part.parameter, part.index && this.text(part.index));
        if (!part.operation) return split(value);
        const result = applyOperation(value, part.operation, (word) => this.text(word));
        if (part.operation.operator.endsWith('='))
          this.state = withVariable(this.state, part.parameter, result);
        return split(result);
      }
      case 'CommandExpansion':
        return part.script ? split(this.#capture(part.script)) : UNKNOWN;
      case 'BraceExpansion':
        return part.parts || !part.text.includes(',') ? this.unknown(part) : part.text;
      default:
        return this.unknown(part);
    }
  }

  #parameter(name: string, index = '0'): string {
    const { args, status } = this.state;
    if (name === '@' || name === '*') return args.slice(1).join(name === '@' ? FIELD_BREAK : ' ');
    if (name === '#') return String(args.length - 1);
    if (name === '?') return { ok: '0', failed: '1', unknown: UNKNOWN }[status];
    if (/^\d+$/.test(name)) return args[Number(name)] ?? '';
    const value = variableIn(this.state, this.#shell.env, name);
    return index === '@' || index === '*'
      ? value
      : (value.split(FIELD_BREAK)[Number(index)] ?? UNKNOWN);
  }

  #capture(script: SyntaxNode): string {
    const child = this.#shell.run(script, [{ ...this.state, output: '' }]).reduce(blend);
    this.state = { ...afterChild(this.state, child), output: this.state.output };
    return child.output?.trimEnd() ?? '';
  }
}
