import { setupsOf, typical, type Comparison, type Results } from './results.js';

const COLUMNS = 3;
const MARGIN = 20;
const HEADING_HEIGHT = 76;
const PANEL_WIDTH = 310;
const PANEL_TITLE_HEIGHT = 34;
const ROW_HEIGHT = 19;
const NAME_WIDTH = 92;
const LONGEST_BAR = 150;
/** For kaon cold, kaon warm, the first peer and the other peers. */
const COLORS = ['#1f5fbf', '#6fb1f0', '#7d8590', '#c2c8cf'];

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function duration(seconds: number): string {
  return seconds < 0.9995 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toPrecision(3)} s`;
}

function panel({ input, series }: Comparison): string[] {
  const times = series.map((each) => typical(each)?.seconds);
  const slowest = Math.max(...times.map((seconds) => seconds ?? 0));
  const rows = series.flatMap(({ tool }, index) => {
    const seconds = times[index];
    const top = 8 + index * ROW_HEIGHT;
    const width = seconds === undefined ? 0 : Math.max(1, Math.round((LONGEST_BAR * seconds) / slowest));
    return [
      text(NAME_WIDTH - 6, top + 11, tool, 'text-anchor="end"'),
      `<rect x="${NAME_WIDTH}" y="${top}" width="${width}" height="14" fill="${COLORS[index] ?? COLORS.at(-1)}"/>`,
      text(NAME_WIDTH + width + 5, top + 11, seconds === undefined ? 'fails' : duration(seconds)),
    ];
  });
  return [text(NAME_WIDTH, 0, input, 'font-size="13" font-weight="bold"'), ...rows];
}

/** An SVG picture of the times of `setup`, with a panel of bars for each input. */
export function renderChart(results: Results): string {
  const setups = setupsOf(results);
  const panelHeight = PANEL_TITLE_HEIGHT + ROW_HEIGHT * Math.max(0, ...setups.map(({ series }) => series.length));
  const width = 2 * MARGIN + COLUMNS * PANEL_WIDTH;
  const height = HEADING_HEIGHT + MARGIN + panelHeight * Math.ceil(setups.length / COLUMNS);
  const panels = setups.flatMap((comparison, index) => {
    const x = MARGIN + (index % COLUMNS) * PANEL_WIDTH;
    const y = HEADING_HEIGHT + MARGIN + Math.floor(index / COLUMNS) * panelHeight;
    return [`<g transform="translate(${x} ${y})">`, ...panel(comparison), '</g>'];
  });
  const font = 'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328"';
  const legend = 'Cold has an empty check cache, and warm a full one. Each panel has its own scale; shorter is better.';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(MARGIN, 30, 'Time to set up a new build folder', 'font-size="18" font-weight="bold"'),
    text(MARGIN, 50, legend, 'fill="#59636e"'),
    text(MARGIN, 66, `Medians of wall time on ${results.machine}.`, 'fill="#59636e"'),
    ...panels,
    '</svg>\n',
  ].join('\n');
}
