import type { Rate } from '../../hardware/hardware.js';
import { range } from '../../math/matrix.js';
import type { Manifest } from '../manifest.js';
import { rateText } from '../rate-words.js';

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
  /** The middles of the clocks that stand for several. */
  breaks: number[];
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

/** The traces, the clocks that stand for several, and what the picture shows. */
interface Scene {
  traces: Trace[];
  cuts: number[];
  story: string;
}

/** A lone vector through a folded core, beat for beat. */
function foldedScene(manifest: Manifest, rate: Rate, takesBlocks: boolean): Scene {
  const beats = (letter: string, count: number): string[] =>
    count <= LONGEST_WAIT
      ? range(count).map((beat) => letter + beat)
      : [`${letter}0`, `${letter}1`, '…', letter + (count - 1)];
  const input = beats('x', rate.input.beats);
  const gap = rate.spacing > 1 ? [''] : [];
  const output = beats('y', rate.output.beats).flatMap((label, beat) =>
    beat === 0 ? [label] : [...gap, label],
  );
  const wait = manifest.latency - rate.input.beats;
  const pause = idle(wait > 2 ? 1 : wait);
  const sent = ['', ...input, ...pause, ...idle(output.length + 1)];
  const received = [...idle(1 + input.length), ...pause, ...output, ''];
  const firstOut = 1 + input.length + pause.length;
  const isLeaving = (clock: number): boolean => clock >= firstOut && clock < firstOut + output.length;
  const user = manifest.modes ? 'type' : 'u';
  const traces = [
    { name: 's_axis_tvalid', values: present(sent) },
    { name: 's_axis_tdata', isBus: true, values: sent },
    { name: 's_axis_tuser', isBus: true, values: sent.map((_, clock) => (clock === 1 ? user : '')) },
    { name: 'm_axis_tvalid', values: present(received) },
    { name: 'm_axis_tdata', isBus: true, values: received },
    { name: 'm_axis_tuser', isBus: true, values: received.map((_, clock) => (isLeaving(clock) ? user : '')) },
    { name: 'm_axis_tlast', values: received.map((label) => (label === output.at(-1) ? '1' : '0')) },
  ];
  const cuts = range(sent.length).filter(
    (clock) =>
      [sent[clock], received[clock]].includes('…') ||
      (wait > 2 && clock === firstOut - 1) ||
      (rate.spacing > 2 && isLeaving(clock) && received[clock] === ''),
  );
  const story =
    `Into an idle core, with both readies high: y0 follows x0 by ${manifest.latency} clocks${rate.spacing > 1 ? `, and y1 follows y0 by ${rate.spacing}` : ''}. The core takes ${rateText(manifest, rate)}` +
    (takesBlocks ? ', and may pause between its rows' : '');
  return { traces, cuts, story };
}

/** A core that `takesBlocks` buffers them whole, so its wait is not to scale. */
function parallelScene(manifest: Manifest, takesBlocks: boolean): Scene {
  const isCut = takesBlocks || manifest.latency > LONGEST_WAIT + 1;
  const wait = isCut ? LONGEST_WAIT + 1 : manifest.latency;
  const isStream = manifest.interface === 'axis';
  return {
    traces: isStream ? streamTraces(wait) : plainTraces(manifest, wait),
    cuts: isCut ? [wait] : [],
    story: takesBlocks
      ? 'A block leaves after it has been taken in whole'
      : `Each result follows its input by ${manifest.latency} ${isStream ? 'unstalled' : 'enabled'} clocks`,
  };
}

/** The handshake of a clocked core. */
export function timingDiagram(manifest: Manifest, takesBlocks: boolean): TimingDiagram | false {
  if (manifest.interface === 'combinational') return false;
  const { rate } = manifest;
  const { traces, cuts, story } = rate
    ? foldedScene(manifest, rate, takesBlocks)
    : parallelScene(manifest, takesBlocks);
  const isStream = manifest.interface === 'axis';
  const clocks = traces[0].values.length;
  const clock = {
    ...drawn({ name: isStream ? 'aclk' : 'clk', values: ['0'] }, 0),
    line: `M${LEFT} ${8 + HEIGHT}${`v-${HEIGHT}h${CLOCK / 2}v${HEIGHT}h${CLOCK / 2}`.repeat(clocks)}`,
  };
  const shading = rate
    ? '; a shaded clock stands for several'
    : '; the shaded clock stands for the rest of the wait';
  const stall = isStream
    ? 'A beat moves when tvalid and tready are both high, and holds until then.'
    : 'While ce is low, nothing moves and the outputs hold.';
  return {
    width: LEFT + clocks * CLOCK + 4,
    height: (traces.length + 1) * ROW + 6,
    edges: range(clocks + 1).map((edge) => LEFT + edge * CLOCK),
    rows: [clock, ...traces.map((trace, row) => drawn(trace, row + 1))],
    breaks: cuts.map((cut) => LEFT + (cut + 0.5) * CLOCK),
    caption: `${story}${cuts.length > 0 ? shading : ''}. ${stall}`,
  };
}
