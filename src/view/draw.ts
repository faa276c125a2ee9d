import type { Drawing, Elements } from '../../types/hooks-module.ts';
import type { Row } from './board.ts';
import type { Span, Tone } from './spans.ts';

/** The client gives a hooks module this function, which makes an element. */
declare function h(element: unknown, props: object, ...children: (Drawing | string)[]): Drawing;

/** The colours are named by role, so they follow the person's theme. */
const STYLES: Record<Tone, object> = {
  bold: { bold: true },
  dim: { dimColor: true },
  green: { color: 'success' },
  yellow: { color: 'warning' },
  red: { color: 'error' },
};

function drawSpans({ Text }: Elements, spans: Span[], wrap: 'wrap' | 'truncate-end'): Drawing {
  const parts = spans
    .filter(({ text }) => text)
    .map(({ text, tone }) => h(Text, tone ? STYLES[tone] : {}, text));
  // An empty text would take no row.
  return h(Text, { wrap }, ...(parts.length > 0 ? parts : [' ']));
}

export const drawLine = (elements: Elements, spans: Span[]): Drawing =>
  drawSpans(elements, spans, 'truncate-end');

export function drawBoard(elements: Elements, rows: Row[]): Drawing {
  const { Box } = elements;
  function drawRow({ label, body }: Row): Drawing {
    const text = drawSpans(elements, body, 'wrap');
    if (label.length === 0) return text;
    const fixed = h(Box, { flexShrink: 0 }, drawLine(elements, label));
    return h(Box, { flexDirection: 'row' }, fixed, h(Box, { flexShrink: 1 }, text));
  }
  return h(Box, { flexDirection: 'column' }, ...rows.map(drawRow));
}
