// Draws a screen that tmux captured, with its colours, as SVG.

const CELL = { width: 8.4, height: 17 };
const MARGIN = 16;
const PLAIN = { colour: '#e4e4e4', bold: false, dim: false };

type Style = typeof PLAIN;

// biome-ignore lint/suspicious/noControlCharactersInRegex: the codes are what it reads
const STYLE_CODE = /\x1b\[([\d;]*)m/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the codes are what it reads
const LINK_CODE = /\x1b\]8;.*?\x1b\\/g;

/** Of xterm's 256 colours, the client uses the cube (from 16) and the greys (from 232). */
function paletteColour(index: number): string {
  if (index < 16) return PLAIN.colour;
  if (index >= 232) return `rgb(${Array(3).fill(8 + 10 * (index - 232))})`;
  const steps = [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6);
  return `rgb(${steps.map((step) => (step ? 55 + 40 * step : 0))})`;
}

function restyled(before: Style, parameters: string): Style {
  const style = { ...before };
  const codes = parameters.split(';').map(Number);
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 0) Object.assign(style, PLAIN);
    if (code === 1) style.bold = true;
    if (code === 2) style.dim = true;
    if (code === 39) style.colour = PLAIN.colour;
    if (code === 38) style.colour = paletteColour(codes.splice(0, 2)[1] ?? 0);
    // Backgrounds are not drawn.
    if (code === 48) codes.splice(0, 2);
  }
  return style;
}

/** Each run is stretched to its cells, so that columns line up in any font. */
function drawRun(text: string, column: number, row: number, style: Style): string {
  const attributes = [
    `x="${(MARGIN + column * CELL.width).toFixed(1)}"`,
    `y="${MARGIN + (row + 0.75) * CELL.height}"`,
    `textLength="${(text.length * CELL.width).toFixed(1)}"`,
    `fill="${style.colour}"`,
    style.bold && 'font-weight="bold"',
    style.dim && 'opacity="0.6"',
  ];
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  // Few fonts have the client's own corner.
  const drawable = escaped.replaceAll('⎿', '└');
  return `<text ${attributes.filter(Boolean).join(' ')}>${drawable}</text>`;
}

/** Words with single spaces between them, since SVG collapses longer gaps. */
const RUN = /\S+( \S+)*/g;

export function svgOf(lines: string[], columns: number): string {
  const runs: string[] = [];
  let style = PLAIN;
  for (const [row, line] of lines.entries()) {
    let column = 0;
    for (const [index, part] of line.replace(LINK_CODE, '').split(STYLE_CODE).entries()) {
      const isCode = index % 2 === 1;
      if (isCode) {
        style = restyled(style, part);
        continue;
      }
      for (const run of part.matchAll(RUN))
        runs.push(drawRun(run[0], column + run.index, row, style));
      column += part.length;
    }
  }
  const width = Math.round(2 * MARGIN + columns * CELL.width);
  const height = 2 * MARGIN + lines.length * CELL.height;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}">
<title>Claude Code with the live view</title>
<rect width="${width}" height="${height}" rx="8" fill="#1b1b1f"/>
<g font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
${runs.join('\n')}
</g>
</svg>
`;
}
