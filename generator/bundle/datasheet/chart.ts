import { distinct, range } from '../../math/matrix.js';

/** A signal that takes several values in one column of a chart. */
export const VARIES = '?';
/** Clocks between two shown ones that are drawn, as eliding them would save no room. */
const LONGEST_DRAWN_GAP = 2;

/** A value from one clock up to, but not in, another. */
export interface Span {
  from: number;
  to: number;
  value: string;
}

/** A bit is "0" or "1", and a bus has a label. Outside its spans, which are in order, a signal is at `rest`. */
export interface Trace {
  name: string;
  isBus?: boolean;
  /** "" where the value does not matter. */
  rest: '0' | '1' | '';
  spans: Span[];
}

/** The ports of a core, clock by clock. */
export interface Scene {
  clock: string;
  traces: Trace[];
  /** The clocks that must be drawn. */
  shown: number[];
  /** A clock that stands for an unknown number of them. */
  open?: number;
  latency?: number;
  caption: string;
}

/** One clock, or a run of them. `label` is its number, and `clocks` is absent where it is not known. */
export interface Column {
  from: number;
  clocks?: number;
  label: string;
}

/** A scene as it is drawn: a value of each signal in each column. */
export interface Chart extends Pick<Scene, 'clock' | 'latency' | 'caption'> {
  columns: Column[];
  rows: { name: string; isBus: boolean; values: string[] }[];
}

export const during = (from: number, value: string, clocks = 1): Span => ({ from, to: from + clocks, value });

function columnsOf({ shown, open = Infinity }: Scene): Column[] {
  const single = (from: number): Column => {
    if (from === open) return { from, label: '' };
    const label = from < open ? String(from) : `t${from > open + 1 ? `+${from - open - 1}` : ''}`;
    return { from, clocks: 1, label: label.replace('-', '−') };
  };
  return distinct(shown).flatMap((clock, index, all) => {
    const gap = (all[index + 1] ?? clock + 1) - clock - 1;
    return gap > LONGEST_DRAWN_GAP
      ? [single(clock), { from: clock + 1, clocks: gap, label: '' }]
      : range(gap + 1).map((step) => single(clock + step));
  });
}

function valueIn({ isBus, rest, spans }: Trace, { from, clocks = 1 }: Column): string {
  const inside = spans.filter((span) => span.to > from && span.from < from + clocks);
  const values = new Set(inside.map(({ value }) => value));
  if (isBus) return values.size > 1 ? `${inside[0].value}…${inside.at(-1)?.value}` : (inside[0]?.value ?? '');
  const covered = inside.reduce((end, span) => (span.from <= end ? span.to : end), from);
  if (covered < from + clocks && (rest !== '' || values.size === 0)) values.add(rest);
  return values.size > 1 ? VARIES : [...values][0];
}

/** Elides the long runs between a scene's shown clocks. */
export function chartOf(scene: Scene): Chart {
  const { clock, latency, caption, traces } = scene;
  const columns = columnsOf(scene);
  const rows = traces.map((trace) => ({
    name: trace.name,
    isBus: !!trace.isBus,
    values: columns.map((column) => valueIn(trace, column)),
  }));
  const keys = [
    columns.some(({ clocks }) => clocks !== 1) && 'A shaded column stands for several clocks.',
    rows.some(({ values }) => values.includes(VARIES)) && 'A hatched signal may be high or low.',
    rows.some(({ isBus, values }) => !isBus && values.includes('')) &&
      'A signal at mid height does not matter.',
  ];
  return { clock, latency, columns, rows, caption: [caption, ...keys].filter(Boolean).join(' ') };
}
