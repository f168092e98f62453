import { largest, sum } from '../../math/matrix.js';
import { type Chart, VARIES } from './chart.js';
import { amount, figure } from './figure.js';

// In pixels.
const [LEFT, HEAD, ROW, HEIGHT, LETTER] = [112, 32, 27, 17, 6.7];
const [NARROWEST_CLOCK, NARROWEST_RUN, FULL_WIDTH] = [32, 64, 860];
const WIDEST_CLOCK = 56;

/** The ends of each run of equal values. */
function runsOf(values: string[]): { value: string; from: number; to: number }[] {
  const starts = [...values.keys()].filter((index) => values[index] !== values[index - 1]);
  return starts.map((from, run) => ({ value: values[from], from, to: starts[run + 1] ?? values.length }));
}

/** A column is wide enough for its labels, and clocks share what room is left. */
function edgesOf({ columns, rows }: Chart): number[] {
  const needs = columns.map(({ label, clocks }, index) => {
    const alone = rows
      .map(({ values }) => values)
      .filter((values) => values[index] !== values[index - 1] && values[index] !== values[index + 1]);
    const labels = [label, figure(clocks ?? 1), ...alone.map((values) => values[index])];
    const least = clocks === 1 ? NARROWEST_CLOCK : NARROWEST_RUN;
    return largest(
      labels.map(({ length }) => Math.ceil(length * LETTER + 9)),
      least,
    );
  });
  const spare = Math.max(0, Math.floor((FULL_WIDTH - LEFT - sum(needs)) / columns.length));
  const widths = needs.map((need) => Math.max(need, Math.min(need + spare, WIDEST_CLOCK)));
  return [0, ...widths].map((_, index) => LEFT + sum(widths.slice(0, index)));
}

function drawnRow({ name, isBus, values }: Chart['rows'][number], top: number, edges: number[]): object {
  const [middle, bottom] = [top + HEIGHT / 2, top + HEIGHT];
  const runs = runsOf(values).map(({ value, from, to }) => ({ value, left: edges[from], right: edges[to] }));
  const level = (value: string): number => (value === '' ? middle : value === '1' ? top : bottom);
  const box = (left: number, right: number): string => `M${left} ${top}H${right}V${bottom}H${left}z`;
  const steps = runs.map(({ value, right }) => `V${level(value)}H${right}`);
  const cells = runs
    .filter(({ value }) => (isBus ? value !== '' : value === VARIES))
    .map(({ value, left, right }) => ({
      kind: isBus ? 'bus' : 'varies',
      label: isBus ? value : '',
      x: (left + right) / 2,
      shape: isBus
        ? `M${left} ${middle}L${left + 3} ${top}H${right - 3}L${right} ${middle}L${right - 3} ${bottom}H${left + 3}z`
        : box(left, right),
    }));
  const line = isBus ? `M${LEFT} ${middle}H${edges.at(-1)}` : `M${LEFT} ${level(values[0])}${steps.join('')}`;
  const highs = runs
    .filter(({ value }) => !isBus && value === '1')
    .map(({ left, right }) => box(left, right))
    .join('');
  return { name, y: middle + 4, line, highs, cells };
}

/** The fields of the template's waveform. */
export function waveform(chart: Chart): object {
  const { clock, columns, rows, latency, caption } = chart;
  const edges = edgesOf(chart);
  const placed = columns.map((column, index) => ({
    ...column,
    left: edges[index],
    width: edges[index + 1] - edges[index],
    middle: (edges[index] + edges[index + 1]) / 2,
  }));
  const pulses = placed.map(({ clocks, width }) => {
    const count = clocks === 1 ? 1 : 4;
    const half = width / count / 2;
    return `v-${HEIGHT}h${half}v${HEIGHT}h${half}`.repeat(count);
  });
  const foot = HEAD + (rows.length + 1) * ROW;
  const [start, end] = [0, latency].map((at) => placed.find(({ from }) => from === at)?.left ?? 0);
  return {
    caption,
    width: edges[columns.length] + 2,
    height: foot + (latency ? 26 : 0),
    foot,
    edges,
    clocks: placed.filter(({ clocks }) => clocks === 1),
    runs: placed
      .filter(({ clocks }) => clocks !== 1)
      .map((run) => ({ ...run, length: run.clocks ? figure(run.clocks) : 'further' })),
    rows: [
      {
        name: clock,
        y: HEAD + HEIGHT / 2 + 4,
        line: `M${LEFT} ${HEAD + HEIGHT}${pulses.join('')}`,
        highs: '',
        cells: [],
      },
      ...rows.map((row, index) => drawnRow(row, HEAD + (index + 1) * ROW, edges)),
    ],
    latency: !!latency && {
      line: `M${start} ${foot}v6H${end}v-6`,
      x: (start + end) / 2,
      y: foot + 21,
      label: `latency: ${amount(latency, 'clock')}`,
    },
  };
}
