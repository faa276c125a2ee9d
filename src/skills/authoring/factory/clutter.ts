import { CODE_SPAN, isIndented, isProse, type Line, linesOf } from '../markdown.ts';

/** Whole lines that belong to the page rather than to its content. */
const FURNITURE =
  /^(skip to (main )?content|on this page|edit (this page|on github)( on github)?|copy( page| code| link)?|copy(ied)? to clipboard|copied|ask ai|back to top|was this (page|article) helpful|yes\s*no|(accept|reject|manage)( all)? cookies|(we use|this (web)?site uses) cookies(\b.*\b(experience|accept|agree|consent|policy|analy\w+|personali\w+)\b.*)?|subscribe to our newsletter|share (this( page| article)?|on \w+)|advertisement|sign in|sign up|log in|(previous|next) page|toggle (navigation|menu|theme|sidebar)|search\W*(ctrl|⌘)\W*k|(©|copyright (©|\(c\))).*|([^:]*[.,] )?all rights reserved)[\s.!?…]*$/i;
const NAVIGATION_LINK =
  /^[-*\s]*\[(home|previous|next|prev|[←→«»‹›][^\]]*|[^\]]*[←→«»‹›])\]\([^)]*\)\s*$/i;
const PAGE_ELEMENT = /^\s{0,3}<(script|style|nav|footer|noscript|svg)\b|^\s{0,3}<!--/i;
const LINK = /!?\[([^[\]]*)\]\([^()\s]*(?: "[^"]*")?\)/g;
const MAX_PASSES = 20;

/** Three or more links with only separators between them. */
function isLinkBar(text: string): boolean {
  const isTableRow = text.trimStart().startsWith('|');
  return (
    !isTableRow &&
    (text.match(LINK)?.length ?? 0) >= 3 &&
    /^[\s|·•>/›»]*$/.test(text.replace(LINK, ''))
  );
}

function withoutInlineClutter(text: string): string {
  const clutter = /\[[\s#¶§\u200b]*\]\(#[^()]*\)|!\[[^[\]]*\]\(data:[^()]*\)|\u200b|&nbsp;/;
  const either = new RegExp(`${CODE_SPAN.source}|${clutter.source}`, 'g');
  const cleaned = text.replace(either, (found, code) =>
    code ? found : found === '&nbsp;' ? ' ' : '',
  );
  return cleaned === text ? text : cleaned.trimEnd();
}

/**
 * How many lines the page element that opens at `index` takes. None when it never closes before a
 * code block.
 */
function elementLength(lines: Line[], index: number): number {
  const opening = PAGE_ELEMENT.exec(lines[index]?.text ?? '');
  if (!opening) return 0;
  const closing = opening[1] ? `</${opening[1].toLowerCase()}>` : '-->';
  for (let end = index; end < Math.min(lines.length, index + 500); end++) {
    const line = lines[end];
    if (!line || !isProse(line)) break;
    const text = line.text.trimEnd().toLowerCase();
    if (text.includes(closing))
      return text.indexOf(closing) === text.length - closing.length ? end - index + 1 : 0;
  }
  return 0;
}

/** Lines of fenced, indented and `<pre>` code, with the blank ones in between. */
function codeIn(lines: Line[]): Set<Line> {
  const code = new Set<Line>();
  let blanks: Line[] = [];
  let inPre = false;
  let afterIndent = false;
  for (const line of lines) {
    const { text } = line;
    inPre ||= isProse(line) && /^\s*<pre\b/i.test(text);
    if (inPre || !isProse(line) || isIndented(text)) code.add(line);
    inPre &&= !/<\/pre>/i.test(text);
    if (!text.trim()) blanks.push(line);
    else {
      if (afterIndent && isIndented(text)) for (const blank of blanks) code.add(blank);
      [blanks, afterIndent] = [[], isIndented(text)];
    }
  }
  return code;
}

function onePass(text: string): string {
  const lines = linesOf(text);
  const code = codeIn(lines);
  const kept: string[] = [];
  let afterBlank = true;
  let skipUntil = 0;
  for (const [index, line] of lines.entries()) {
    if (index < skipUntil) continue;
    const isCode = code.has(line);
    const content = isCode ? line.text : withoutInlineClutter(line.text);
    if (!isCode) {
      skipUntil = index + elementLength(lines, index);
      const label = content.replace(LINK, '$1').replace(/^[\s*_-]+/, '');
      const isHeadingOrItem =
        /^(={4,}|-{4,})\s*$/.test(lines[index + 1]?.text ?? '') || /^\s*[-*]\s+[^[]/.test(content);
      const isFurniture = label.length < 200 && FURNITURE.test(label) && !isHeadingOrItem;
      if (
        skipUntil > index ||
        isFurniture ||
        NAVIGATION_LINK.test(content.slice(0, 500)) ||
        isLinkBar(content)
      )
        continue;
      if (afterBlank && !content.trim()) continue;
    }
    afterBlank = !isCode && !content.trim();
    kept.push(content + line.end);
  }
  return kept.join('');
}

/**
 * Markdown saved from a web page, without its menus, banners and buttons. Code is kept byte for
 * byte.
 */
export function stripClutter(text: string): string {
  let current = text;
  // Removing one piece can complete another.
  for (let pass = 0, previous = ''; pass < MAX_PASSES && current !== previous; pass++) {
    [previous, current] = [current, onePass(current)];
  }
  return current;
}
