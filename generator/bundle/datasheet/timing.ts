import { range } from '../../math/matrix.js';
import type { Manifest } from '../manifest.js';

const [CLOCK, ROW, HEIGHT, LEFT] = [52, 30, 18, 130];

/** Clocks of waiting that are drawn; more are cut at a break mark. */
const LONGEST_WAIT = 4;

/** One entry per clock. A bit is "1" or "0"; a bus has a label, or "" where it does not matter. */
interface Trace {
  name: string;
  isBus?: boolean;
  values: string[];
}

export interface TimingDiagram {
  width: number;
  height: number;
  edges: number[];
  rows: { name: string; y: number; line: string; cells: { shape: string; label: string; x: number }[] }[];
  breakAt: number | false;
  caption: string;
}

const present = (labels: string[]): string[] => labels.map((label) => (label ? '1' : '0'));
const results = (labels: string[]): string[] => labels.map((label) => label.replace(/^x/, 'y'));
const idle = (clocks: number): string[] => range(clocks).map(() => '');

function plainTraces({ modes, latency }: Manifest, wait: number): Trace[] {
  const sent = ['', 'x0', 'x1', '', 'x2', ...idle(wait + 3)];
  const received = results([...idle(wait), ...sent]);
  // The last result is frozen for one clock.
  const frozen = wait + 4;
  for (const labels of [sent, received]) labels.splice(frozen, 0, labels[frozen]);
  const length = wait + 7;
  return [
    { name: 'ce', values: range(length).map((clock) => (clock === frozen ? '0' : '1')) },
    { name: 'in_valid', values: present(sent) },
    ...(modes
      ? [{ name: 'in_type', isBus: true, values: sent.map((label) => label.replace('x', 't')) }]
      : []),
    { name: 'in_data', isBus: true, values: sent },
    { name: 'out_valid', values: present(latency === 0 ? sent : received) },
    { name: 'out_data', isBus: true, values: received },
  ].map((trace) => ({ ...trace, values: trace.values.slice(0, length) }));
}

function streamTraces(wait: number): Trace[] {
  const sent = ['', 'x0', 'x1', 'x2', 'x3', ...idle(wait + 2)];
  const received = [...idle(wait + 1), 'y0', 'y1', 'y2', 'y3', 'y3', ''];
  const last = (labels: string[]): string[] => labels.map((label) => (label.endsWith('3') ? '1' : '0'));
  return [
    { name: 's_axis_tvalid', values: present(sent) },
    { name: 's_axis_tready', values: sent.map(() => '1') },
    { name: 's_axis_tdata', isBus: true, values: sent },
    { name: 's_axis_tlast', values: last(sent) },
    { name: 'm_axis_tvalid', values: present(received) },
    { name: 'm_axis_tready', values: received.map((_, clock) => (clock === wait + 4 ? '0' : '1')) },
    { name: 'm_axis_tdata', isBus: true, values: received },
    { name: 'm_axis_tlast', values: last(received) },
  ];
}

function drawn({ name, isBus, values }: Trace, row: number): TimingDiagram['rows'][number] {
  const top = 8 + row * ROW;
  const [middle, x] = [top + HEIGHT / 2, (clock: number): number => LEFT + clock * CLOCK];
  const level = (value: string): number => (value === '1' ? top : top + HEIGHT);
  const line = isBus
    ? `M${LEFT} ${middle}H${x(values.length)}`
    : `M${LEFT} ${level(values[0])}${values.map((value, clock) => `V${level(value)}H${x(clock + 1)}`).join('')}`;
  const cells = (isBus ? values : []).flatMap((label, clock) => {
    if (label === '' || label === values[clock - 1]) return [];
    const [from, to] = [x(clock), x(values.lastIndexOf(label) + 1)];
    return [{ label, x: (from + to) / 2, shape: `M${from} ${middle}l4 -9H${to - 4}l4 9l-4 9H${from + 4}z` }];
  });
  return { name, y: middle + 4, line, cells };
}

/** The handshake of a clocked core. One that `takesBlocks` buffers them whole, so its wait is not to scale. */
export function timingDiagram(manifest: Manifest, takesBlocks: boolean): TimingDiagram | false {
  if (manifest.interface === 'combinational') return false;
  const isCut = takesBlocks || manifest.latency > LONGEST_WAIT + 1;
  const wait = isCut ? LONGEST_WAIT + 1 : manifest.latency;
  const isStream = manifest.interface === 'axis';
  const traces = isStream ? streamTraces(wait) : plainTraces(manifest, wait);
  const clocks = traces[0].values.length;
  const clock = {
    ...drawn({ name: isStream ? 'aclk' : 'clk', values: ['0'] }, 0),
    line: `M${LEFT} ${8 + HEIGHT}${`v-${HEIGHT}h${CLOCK / 2}v${HEIGHT}h${CLOCK / 2}`.repeat(clocks)}`,
  };
  const delay = takesBlocks
    ? 'A block leaves after it has been taken in whole'
    : `Each result follows its input by ${manifest.latency} ${isStream ? 'unstalled' : 'enabled'} clocks`;
  const stall = isStream
    ? 'A beat moves when tvalid and tready are both high, and holds until then.'
    : 'While ce is low, nothing moves and the outputs hold.';
  return {
    width: LEFT + clocks * CLOCK + 4,
    height: (traces.length + 1) * ROW + 6,
    edges: range(clocks + 1).map((edge) => LEFT + edge * CLOCK),
    rows: [clock, ...traces.map((trace, row) => drawn(trace, row + 1))],
    breakAt: isCut && LEFT + (wait + 0.5) * CLOCK,
    caption: `${delay}${isCut ? '; the shaded clock stands for the rest of the wait' : ''}. ${stall}`,
  };
}
