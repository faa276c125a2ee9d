import { basename } from 'node:path';
import { fingerprint, identifiersIn } from '../../../io/text.ts';
import {
  type Declaration,
  EXPORTS,
  type Outline,
  outlineOf,
} from '../typescript/project/outline.ts';
import { moduleName } from '../typescript/project/surface.ts';
import type { TypeScript } from '../typescript/project/typescript.ts';
import { wordsIn } from '../words.ts';

const COMPONENT = `${EXPORTS}.default`;

const ATTRIBUTES = /(?:"[^"]*"|'[^']*'|[^'">])*/.source;
/** A comment is matched too, so that a tag inside it is passed over. */
const SCRIPT = new RegExp(
  `<!--.*?-->|<script\\b(${ATTRIBUTES})(?:(?<=/)>|>(.*?)</script\\s*>)`,
  'gs',
);
const FRONT_MATTER = /^\s*---(.*?)^---/ms;
const STYLE = /<style\b.*?<\/style\s*>/gs;

/** A statement with one of these words declares props, events or slots. */
const PUBLIC_WORD =
  /\b(export|Props|Astro\.props|getStaticPaths|createEventDispatcher|define(Props|Emits|Slots|Model|Expose|Options))\b|\$props\b|\$\$(Props|Events|Slots|Generic)\b/;
/**
 * Markup that gives the component part of its type: slot props, forwarded events and attributes.
 */
const PUBLIC_MARKUP =
  /<slot\b(?!\s*(name="[\w-]*"\s*)?\/?>)|\son:[\w|]+(?![\w|=])|\$\$(props|restProps)\b|\$attrs\b|<svelte:options/;

interface Parts {
  script: string;
  /** Of the script tags: they name the language, type parameters and outside files. */
  attributes: string;
  markup: string;
}

function partsOf(file: string, text: string): Parts {
  const frontMatter = file.endsWith('.astro') ? FRONT_MATTER.exec(text) : undefined;
  const rest = text.slice(frontMatter ? frontMatter.index + frontMatter[0].length : 0);
  const tags = [...rest.matchAll(SCRIPT)];
  return {
    script: [frontMatter?.[1], ...tags.map(([, , body]) => body)].join('\n;'),
    attributes: tags.map(([, attributes]) => attributes).join(''),
    markup: rest.replace(SCRIPT, '').replace(STYLE, ''),
  };
}

/** Svelte reads the store `count` as `$count`, which `wordsIn` takes for the same word. */
const publicPart = (text: string): Declaration => ({
  names: [COMPONENT],
  shape: fingerprint(text),
  uses: [...wordsIn(text), ...identifiersIn(text)],
});

/** The modules that a component uses with no import statement. */
function impliedImports(file: string, { attributes, markup }: Parts): string[] {
  const sources = [...attributes.matchAll(/\bsrc=["']([^"']+)/g)];
  const inMarkup = [...markup.matchAll(/\bimport\(["']([^"']+)/g)];
  const routeTypes = basename(file).startsWith('+') ? ['./$types'] : [];
  return [...[...sources, ...inMarkup].map(([, specifier = '']) => specifier), ...routeTypes];
}

/**
 * A component's scripts are outlined as one module. Its default export stands for all that a parent
 * can see, so an edit of its private code or plain markup has no other file checked again.
 */
export function componentOutline(ts: TypeScript, file: string, text: string): Outline {
  const parts = partsOf(file, text);
  const { attributes, markup } = parts;
  const language = /\blang=["']?([tj]sx?)\b/.exec(attributes)?.[1];
  const isTyped = file.endsWith('.astro') || attributes.includes('typescript');
  const scriptName = `${file}.${language ?? (isTyped ? 'ts' : 'js')}`;
  const script = `${parts.script}\nexport {};`;
  const outline = outlineOf(ts, scriptName, script);

  const { statements } = ts.createSourceFile(scriptName, script, ts.ScriptTarget.Latest);
  const publicStatements = statements
    .filter((statement) => !ts.isImportDeclaration(statement))
    .map(({ pos, end }) => script.slice(pos, end).trim())
    .filter((statement) => PUBLIC_WORD.test(statement));
  const publicMarkup = PUBLIC_MARKUP.test(markup) ? markup : String(markup.match(/<slot\b.*?>/gs));
  outline.declarations.push(...[attributes, publicMarkup, ...publicStatements].map(publicPart));

  const implied = impliedImports(file, parts);
  for (const specifier of implied) outline.specifiers.add(specifier);
  // Inline `import()` types of the public statements are among the specifiers.
  const isSpelledOut = (specifier: string) => publicStatements.some((s) => s.includes(specifier));
  const modules = [...implied, ...[...outline.specifiers].filter(isSpelledOut)].map(moduleName);
  outline.declarations.push({ names: [COMPONENT], shape: String(implied), uses: modules });

  // Markup may use any name of the script, and in several spellings.
  const names = [...modules, ...outline.aliases.map(({ name }) => name)];
  for (const name of names) outline.mentions.add(name);
  return outline;
}
