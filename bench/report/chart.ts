import { formatSpread } from '../harness/format.js';
import { advantage, advantages, type CellResult, type Results } from '../harness/results.js';

const WIDTH = 840;
const MARGIN = 24;
const PLOT_LEFT = 450;
const PLOT_WIDTH = 270;
const PLOT_TOP = 76;
const ROW_HEIGHT = 24;
const BAR_HEIGHT = 16;

// An image cannot see the theme of the page around it, so the chart brings its own background in both schemes.
const STYLE = `
    text { font: 13px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: #1f2328 }
    .card { fill: #fff; stroke: #d1d9e0 } .bar { fill: #2f6fde } .baseline { stroke: #1f2328 } .quiet { fill: #59636e }
    .heading { font-size: 17px } .heading, .strong { font-weight: 600 }
    @media (prefers-color-scheme: dark) {
      text { fill: #f0f6fc } .card { fill: #0d1117; stroke: #3d444d }
      .bar { fill: #4c8dff } .baseline { stroke: #f0f6fc } .quiet { fill: #9198a1 }
    }`;

function text(x: number, y: number, content: string, style = '', anchor = 'start'): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x.toFixed(1)}" y="${y}" class="${style}" text-anchor="${anchor}">${escaped}</text>`;
}

/** The cells' speed-ups as bars from zero, with a line where the hand-written code stands. */
export function drawChart(results: Results, cells: readonly CellResult[]): string {
  const bars = cells.flatMap((cell) => {
    const ratio = advantage(cell, 'hashlinq', 'hand');
    if (ratio === undefined) return [];
    const figure = formatSpread(ratio, advantages(cell, 'hashlinq', 'hand'));
    return [{ label: (cell.title ?? cell.id).replaceAll('`', ''), ratio, figure }];
  });
  const scale = PLOT_WIDTH / Math.max(2, ...bars.map(({ ratio }) => ratio));
  const baseline = PLOT_LEFT + scale;

  const shapes: string[] = [];
  let y = PLOT_TOP;
  for (const { label, ratio, figure } of bars) {
    const width = ratio * scale;
    shapes.push(
      text(MARGIN, y + 13, label),
      `<rect class="bar" x="${PLOT_LEFT}" y="${y}" width="${width.toFixed(1)}" height="${BAR_HEIGHT}" rx="2"/>`,
      text(Math.max(PLOT_LEFT + width, baseline) + 7, y + 13, figure, 'strong'),
    );
    y += ROW_HEIGHT;
  }
  shapes.push(`<path class="baseline" stroke-dasharray="3 2" d="M${baseline.toFixed(1)} ${PLOT_TOP - 3}V${y - 4}"/>`);

  const height = y + 34;
  const heading = 'Whole queries: speed-up over a hand-written loop on Map';
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
  <title>${heading}</title>
  <style>${STYLE}
  </style>
  <rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>
  ${text(MARGIN, 32, heading, 'heading')}
  ${text(MARGIN, 52, `Rows are objects; longer is faster. Node ${results.node}, ${results.cpu}`, 'quiet')}
  ${shapes.join('\n  ')}
  ${text(baseline, y + 14, '1× = hand-written', 'quiet', 'middle')}
</svg>
`;
}
