import { largest, range } from '../generator/math/matrix.js';
import { formatCell } from './markdown.js';

interface Curve {
  title: string;
  points: { lanes: number; luts: number }[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 340, 82, 616, 16, 290];
const COLOURS = ['#0072b2', '#d55e00', '#009e73'];
const LUT_STEP = 2000;

/** LUTs against samples a clock, as SVG. */
export function ratePlot(curves: Curve[]): string {
  const points = curves.flatMap((curve) => curve.points);
  const steps = Math.ceil(largest(points.map(({ luts }) => luts)) / LUT_STEP);
  const octaves = Math.log2(largest(points.map(({ lanes }) => lanes)));
  const x = (lanes: number): number =>
    Math.round(LEFT + 16 + ((RIGHT - LEFT - 32) * Math.log2(lanes)) / octaves);
  const y = (luts: number): number => Math.round(BOTTOM - ((BOTTOM - TOP) * luts) / (steps * LUT_STEP));
  const text = (at: number[], anchor: string, words: string): string =>
    `<text x="${at[0]}" y="${at[1]}" text-anchor="${anchor}">${words}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#1c2330">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...range(steps + 1)
      .map((step) => step * LUT_STEP)
      .map(
        (luts) =>
          `<path d="M${LEFT} ${y(luts)}H${RIGHT}" stroke="#d9dee7"/>${text([LEFT - 6, y(luts) + 4], 'end', formatCell(luts))}`,
      ),
    ...range(octaves + 1).map((octave) => text([x(2 ** octave), BOTTOM + 18], 'middle', String(2 ** octave))),
    text([(LEFT + RIGHT) / 2, HEIGHT - 10], 'middle', 'Samples a clock (--lanes)'),
    `<g transform="rotate(-90)">${text([-(TOP + BOTTOM) / 2, 16], 'middle', 'iCE40 LUT4, Yosys 0.23')}</g>`,
    ...curves.flatMap(({ title, points: own }, index) => [
      `<g fill="${COLOURS[index]}">`,
      `<polyline points="${own.map(({ lanes, luts }) => `${x(lanes)},${y(luts)}`).join(' ')}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`,
      ...own.map(({ lanes, luts }) => `<circle cx="${x(lanes)}" cy="${y(luts)}" r="4"/>`),
      text([LEFT + 12, y((steps - index - 0.5) * LUT_STEP) + 4], 'start', `● ${title}`),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}
