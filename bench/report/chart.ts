import { formatRatio } from '../harness/format.js';
import { advantage, type Results } from '../harness/results.js';

const KEY_LABELS = [
  ['int', 'integer'],
  ['string-fresh', 'string, freshly parsed'],
  ['string-hashed', 'string, already hashed'],
  ['nocase-hashed', 'string, ignoring case'],
  ['tuple', '[a, b]'],
] as const;

const GROUPS = [
  { title: 'join, 100k × 1M rows', prefix: 'join/100k-1M', keys: KEY_LABELS },
  { title: 'groupBy, 1M rows of 100k keys', prefix: 'groupBy/100k-1M', keys: KEY_LABELS },
  {
    title: 'orderBy, 1M rows',
    prefix: 'sort/1M',
    keys: [
      ['float', 'number'],
      ['string', 'string'],
    ],
  },
] as const;

const WIDTH = 720;
const MARGIN = 24;
const PLOT_LEFT = 200;
const PLOT_WIDTH = 450;
const PLOT_TOP = 92;
const ROW_HEIGHT = 24;
const BAR_HEIGHT = 16;
const TITLE_HEIGHT = 32;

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

/** The headline speed-ups as bars from zero, with a line where the hand-written code stands. */
export function drawChart(results: Results): string {
  const groups = GROUPS.map(({ title, prefix, keys }) => ({
    title,
    bars: keys.flatMap(([key, label]) => {
      const cell = results.cells.find(({ id }) => id === `${prefix}/${key}`);
      const ratio = cell && advantage(cell, 'hashlinq', 'hand');
      return ratio === undefined ? [] : [{ label, ratio }];
    }),
  })).filter(({ bars }) => bars.length > 0);
  const scale = PLOT_WIDTH / Math.max(2, ...groups.flatMap(({ bars }) => bars.map(({ ratio }) => ratio)));
  const baseline = PLOT_LEFT + scale;

  const shapes: string[] = [];
  let y = PLOT_TOP - TITLE_HEIGHT;
  for (const { title, bars } of groups) {
    y += TITLE_HEIGHT;
    shapes.push(text(MARGIN, y - 9, title, 'strong'));
    const top = y;
    for (const { label, ratio } of bars) {
      const width = ratio * scale;
      shapes.push(
        text(PLOT_LEFT - 10, y + 13, label, '', 'end'),
        `<rect class="bar" x="${PLOT_LEFT}" y="${y}" width="${width.toFixed(1)}" height="${BAR_HEIGHT}" rx="2"/>`,
        text(Math.max(PLOT_LEFT + width, baseline) + 7, y + 13, formatRatio(ratio), 'strong'),
      );
      y += ROW_HEIGHT;
    }
    shapes.push(`<path class="baseline" stroke-dasharray="3 2" d="M${baseline.toFixed(1)} ${top - 3}V${y - 4}"/>`);
  }

  const height = y + 34;
  const heading = 'Speed-up over hand-written Map and sort code';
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
