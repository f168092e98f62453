import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import { type Chart, VARIES } from '../../generator/bundle/datasheet/chart.js';
import { resetChart } from '../../generator/bundle/datasheet/reset-timing.js';
import { throughputOf } from '../../generator/bundle/datasheet/throughput.js';
import { timingChart } from '../../generator/bundle/datasheet/timing.js';
import { portLayoutOf, resetOf, streamOf } from '../../generator/bundle/port-layout.js';
import { type Bundle, openBundle } from '../../generator/library/bundle.js';
import { range } from '../../generator/math/matrix.js';
import type { Beat } from '../../generator/plan/beat.js';

// Plays a datasheet's waveforms into the RTL in Icarus, and holds each drawn value against what the ports do.

/** What the bench does in a clock. While `offer` is set, it offers the next beat until `limit` have gone. */
interface Step {
  reset?: boolean;
  /** `ce`, or `m_axis_tready`. */
  enable: boolean;
  offer: boolean;
}

/** Each port in one clock, in hexadecimal. */
type Sample = Record<string, string>;

const repeated = (step: Step, clocks: number): Step[] => range(clocks).map(() => step);
const IDLE = { enable: true, offer: false };
const START = [...repeated({ ...IDLE, reset: true }, 2), ...repeated(IDLE, 3)];

const packed = (lanes: bigint[], width: number): bigint =>
  lanes.reduceRight((word, lane) => (word << BigInt(width)) | BigInt.asUintN(width, lane), 0n);

/** The beats of a vector or block on the input, and its `tuser` or `in_type`. An engine's is its largest DCT-II. */
function packetOf({ manifest, design }: Bundle): { beats: number; user: number } {
  const user = Number(portLayoutOf(manifest).userWidth > 0);
  if (design.framing !== 'tagged-blocks')
    return {
      beats: manifest.rate?.input.beats ?? (design.framing === 'blocks' ? design.columns.inputs : 1),
      user,
    };
  const side = Math.max(...design.shapes.map(({ width }) => width));
  return { beats: Math.ceil(side ** 2 / design.lanes), user: 9 * Math.log2(side) };
}

function stimulusOf(bundle: Bundle, count: number): Beat[] {
  const { lanes, width } = bundle.manifest.input;
  const { beats, user } = packetOf(bundle);
  return range(count).map((beat) => ({
    lanes: range(lanes).map((lane) => BigInt(((beat * lanes + lane + 3) ** 3 % 127) % 2 ** (width - 1))),
    user,
    last:
      beats > 1 || bundle.design.framing === 'tagged-blocks'
        ? beat % beats === beats - 1
        : beat === count - 1,
  }));
}

async function played({ dir, manifest }: Bundle, steps: Step[], stimulus: Beat[]): Promise<Sample[]> {
  const { ports, top, files } = manifest;
  const reset = resetOf(manifest);
  const { width } = portLayoutOf(manifest).input;
  const drivers = {
    [reset.name]: `${reset.activeLow ? '!' : ''}step[2]`,
    clk: 'clock',
    ce: 'step[1]',
    in_valid: 'offered',
    in_data: 'data[sent]',
    in_type: 'side[sent] >> 1',
    aclk: 'clock',
    m_axis_tready: 'step[1]',
    s_axis_tvalid: 'offered',
    s_axis_tdata: 'data[sent]',
    s_axis_tuser: 'side[sent] >> 1',
    s_axis_tlast: 'offered && side[sent][0]',
  };
  const names = ports.map(({ name }) => name);
  const bench = `module bench;
    reg clock = 0;
    reg [2:0] steps [0:${steps.length - 1}], step = 3'b110;
    reg [${manifest.input.lanes * width - 1}:0] data [0:${stimulus.length - 1}];
    reg [15:0] side [0:${stimulus.length - 1}];
    integer now = 0, sent = 0;
    wire offered = step[0] && sent < ${stimulus.length};
    ${ports.map(({ name, width: bits }) => `wire [${bits - 1}:0] ${name}${name in drivers ? ` = ${drivers[name]}` : ''};`).join('\n')}
    ${top} core (${names.map((name) => `.${name}(${name})`).join(', ')});
    initial begin
      $readmemh("steps.hex", steps); $readmemh("data.hex", data); $readmemh("side.hex", side);
      forever #5 clock = !clock;
    end
    always @(posedge clock) begin
      if (now > 0) $display("${names.map(() => '%0h').join(' ')}", ${names.join(', ')});
      if (now == ${steps.length}) $finish;
      step <= steps[now];
      now <= now + 1;
      sent <= step[2] ? 0 : sent + (offered && ${manifest.interface === 'axis' ? 's_axis_tready' : 'ce'});
    end
  endmodule`;
  const tables = {
    steps: steps.map((step) => 4 * Number(!!step.reset) + 2 * Number(step.enable) + Number(step.offer)),
    data: stimulus.map(({ lanes }) => packed(lanes, width)),
    side: stimulus.map(({ user = 0, last }) => 2 * user + Number(last)),
  };
  for (const [name, words] of Object.entries(tables))
    writeFileSync(join(dir, `${name}.hex`), words.map((word) => `${word.toString(16)}\n`).join(''));
  writeFileSync(join(dir, 'bench.v'), bench);
  await execa('iverilog', ['-o', 'bench', 'bench.v', ...files], { cwd: dir });
  const { stdout } = await execa('vvp', ['-n', 'bench'], { cwd: dir });
  return stdout
    .split('\n')
    .slice(0, steps.length)
    .map((line) => Object.fromEntries(line.split(' ').map((value, port) => [names[port], value])));
}

function drawn({ rows }: Chart, column: number, ...names: string[]): string | undefined {
  return rows.find(({ name }) => names.includes(name))?.values[column];
}

/** A drawn column's inputs. Where the chart leaves `ce` open, it is low, which is the harder case for a reset. */
function stepOf(chart: Chart, column: number, { manifest }: Bundle): Step {
  const { name, activeLow } = resetOf(manifest);
  return {
    reset: drawn(chart, column, name) === (activeLow ? '0' : '1'),
    enable: drawn(chart, column, 'ce', 'm_axis_tready') === '1',
    offer: drawn(chart, column, 'in_valid', 's_axis_tvalid') !== '0',
  };
}

/** `words` has the bus value of each label. A run of beats, such as "x2…x6", must show just those, in order. */
function expectColumn(chart: Chart, column: number, samples: Sample[], words: Record<string, string>): void {
  for (const { name, isBus, values } of chart.rows) {
    const [value, place] = [
      values[column],
      `${name} in column ${column}, from clock ${chart.columns[column].from}`,
    ];
    if ([VARIES, '', 'earlier'].includes(value)) continue;
    const valid = name.replace(/data$|user$|type$|last$/, 'valid');
    const seen = samples
      .filter((sample) => valid === name || sample[valid] === '1')
      .map((sample) => sample[name]);
    const [first, last = first] = value.split('…').map((label) => Number(label.slice(1)));
    const expected = isBus
      ? range(last - first + 1).map((beat) => words[value[0] + (first + beat)])
      : [value];
    expect([...new Set(seen)], place).toEqual([...new Set(expected)]);
  }
}

async function checkChart(bundle: Bundle, chart: Chart, before: Step[], stimulus: Beat[]): Promise<void> {
  const { manifest, design } = bundle;
  const layout = portLayoutOf(manifest);
  const results = streamOf(manifest, design).reference(stimulus).beats;
  const words = Object.fromEntries([
    ...stimulus.map(({ lanes }, beat) => [`x${beat}`, packed(lanes, layout.input.width).toString(16)]),
    ...stimulus.map(({ user = 0 }, beat) => [`u${beat}`, user.toString(16)]),
    ...results.map(({ lanes }, beat) => [`y${beat}`, packed(lanes, layout.output.width).toString(16)]),
  ]);
  const lengths = chart.columns.map(({ clocks }) => clocks);
  const stepsOf = (columns: number[]): Step[] =>
    columns.flatMap((column) => repeated(stepOf(chart, column, bundle), lengths[column] ?? 0));
  const open = lengths.indexOf(undefined);
  if (open >= 0) {
    // The column of unknown length lasts until the last beat is on offer.
    const early = [...before, ...stepsOf(range(open))];
    const wait = repeated(IDLE, 4 * (manifest.latency + (manifest.rate?.clocks ?? 0)));
    const trial = (await played(bundle, [...early, ...wait], stimulus)).slice(early.length);
    lengths[open] = trial.findIndex((sample) => sample.m_axis_tvalid === '1' && sample.m_axis_tlast === '1');
  }
  const samples = (await played(bundle, [...before, ...stepsOf(range(lengths.length))], stimulus)).slice(
    before.length,
  );
  lengths.forEach((clocks, column) => {
    if (clocks !== 0) expectColumn(chart, column, samples.splice(0, clocks), words);
  });
}

/** Once the core is full, vectors or blocks leave as often as the datasheet says. */
async function checkThroughput(bundle: Bundle): Promise<void> {
  const { manifest, design } = bundle;
  const { clocks, text } = throughputOf(manifest, design);
  if (clocks === undefined) return;
  // Uneven gaps repeat, so they have the stated average over some run of them.
  const longestRun = text.includes('on average') ? 12 : 1;
  const [packets, { beats }] = [longestRun + 5, packetOf(bundle)];
  const steps = [
    ...START,
    ...repeated({ enable: true, offer: true }, manifest.latency + (packets + 2) * clocks),
  ];
  const samples = await played(bundle, steps, stimulusOf(bundle, packets * beats));
  const leaving = range(samples.length).filter(
    (clock) => (samples[clock].out_valid ?? samples[clock].m_axis_tvalid) === '1',
  );
  const each = manifest.rate?.output.beats ?? beats;
  expect(leaving).toHaveLength(packets * each);
  const averages = range(longestRun).map(
    (run) => (leaving.at(-1) - leaving.at(-1 - (run + 1) * each)) / (run + 1),
  );
  expect(averages, 'clocks from one to the next').toContain(clocks);
}

/** Plays `chart`, by default the bundle's own timing diagram, from an idle core. */
export async function checkTiming(dir: string, chart?: Chart): Promise<void> {
  const bundle = openBundle(dir);
  const { manifest, design } = bundle;
  const isPipeline = design.framing === 'vectors' && !manifest.rate;
  const stimulus = stimulusOf(bundle, isPipeline ? 3 : packetOf(bundle).beats);
  await checkChart(bundle, chart ?? timingChart(manifest, design), START, stimulus);
}

/** Plays the reset diagram into a core that has a result on offer. */
export async function checkReset(dir: string): Promise<void> {
  const bundle = openBundle(dir);
  const { manifest } = bundle;
  const isStream = manifest.interface === 'axis';
  const filling = repeated({ enable: !isStream, offer: true }, manifest.latency + 2);
  const stimulus = stimulusOf(bundle, isStream ? packetOf(bundle).beats : manifest.latency + 4);
  await checkChart(bundle, resetChart(manifest), [...START, ...filling], stimulus);
}

/** The timing diagram, the reset diagram and the throughput of a bundle's datasheet. */
export async function checkDrawnTiming(dir: string): Promise<void> {
  await checkTiming(dir);
  await checkReset(dir);
  await checkThroughput(openBundle(dir));
}
