import { range } from '../../math/matrix.js';
import type { Design } from '../../plan/design.js';
import type { Manifest } from '../manifest.js';
import { type Chart, chartOf, during, type Scene, type Span, type Trace, VARIES } from './chart.js';
import { amount } from './figure.js';
import { largestSide, type Passage, type Schedule, scheduleOf } from './schedule.js';

/** So few beats are all drawn, and so are beats that lie within so many clocks. */
const [FEW_BEATS, LONGEST_BURST] = [4, 8];
/** The clocks of three vectors, with a pause before the last. */
const VECTOR_CLOCKS = [0, 1, 3];

const HANDSHAKE = 'A beat moves in a clock in which tvalid and tready are both high, and holds until then.';

const withValue = (spans: Span[], value: string): Span[] => spans.map((span) => ({ ...span, value }));
const numbered = (spans: Span[], letter: string): Span[] =>
  spans.map((span, index) => ({ ...span, value: letter + index }));
const high = (name: string, spans: Span[]): Trace => ({ name, rest: '0', spans: withValue(spans, '1') });
const low = (name: string, spans: Span[]): Trace => ({ name, rest: '1', spans: withValue(spans, '0') });
const bus = (name: string, spans: Span[]): Trace => ({ name, isBus: true, rest: '', spans });
/** It means nothing between beats. */
const lastOf = (name: string, beats: Span[]): Trace => ({
  name,
  rest: '',
  spans: beats.map((span, beat) => ({ ...span, value: beat === beats.length - 1 ? '1' : '0' })),
});

/** Three vectors through a pipeline. Its last result is held up for a clock. */
function pipelineScene({ interface: kind, modes, latency, beatsSpanned }: Manifest): Scene {
  const stall = latency + 3;
  const spansFrom = (first: number): Span[] =>
    VECTOR_CLOCKS.map((clock) => during(first + clock, '', first + clock === stall ? 2 : 1));
  const [sent, received] = [spansFrom(0), spansFrom(latency)];
  const shown = [...range(5).map((clock) => clock - 1), ...range(6).map((clock) => latency + clock)];
  const history =
    beatsSpanned > 1
      ? `, and also depends on the ${beatsSpanned > 2 ? `${beatsSpanned - 1} vectors` : 'vector'} before it`
      : '';
  const story = (clock: string): string =>
    `Result y0 ${latency > 0 ? `follows vector x0 by ${amount(latency, clock)}` : 'comes in the same clock as vector x0'}${history}.`;
  if (kind === 'plain') {
    const traces = [
      low('ce', [during(stall, '')]),
      high('in_valid', sent),
      ...(modes ? [bus('in_type', numbered(sent, 'u'))] : []),
      bus('in_data', numbered(sent, 'x')),
      high('out_valid', received),
      bus('out_data', numbered(received, 'y')),
    ];
    const caption = `${story('enabled clock')} While ce is low, nothing moves.`;
    return { clock: 'clk', traces, shown, latency, caption };
  }
  const channel = (side: string, spans: Span[], letter: string, busy: number): Trace[] => [
    high(`${side}_axis_tvalid`, spans),
    low(`${side}_axis_tready`, [during(busy, '')]),
    bus(`${side}_axis_tdata`, numbered(spans, letter)),
    bus(`${side}_axis_tuser`, numbered(spans, 'u')),
    lastOf(`${side}_axis_tlast`, spans),
  ];
  return {
    clock: 'aclk',
    traces: [...channel('s', sent, 'x', stall + 1), ...channel('m', received, 'y', stall)],
    shown,
    latency,
    caption: `${story('unstalled clock')} ${HANDSHAKE} A stall reaches s_axis_tready a clock later.`,
  };
}

function shownClocks({ clocks }: Passage): number[] {
  const last = clocks[clocks.length - 1];
  return clocks.length <= FEW_BEATS || last - clocks[0] < LONGEST_BURST
    ? clocks
    : [clocks[0], clocks[1], last];
}

const beatRange = (letter: string, first: number, last: number): string =>
  letter + first + (last > first ? `…${letter}${last}` : '');

/** Each beat is on offer from the clock after the one before. Those of unknown clock have all gone by `latency`. */
function inputTraces({ input, recovery }: Schedule, latency: number, takesLast: boolean): Trace[] {
  const { beats, clocks } = input;
  const sent = clocks.map((clock, beat) => ({
    from: (clocks[beat - 1] ?? -1) + 1,
    to: clock + 1,
    value: `x${beat}`,
  }));
  const end = sent[sent.length - 1].to;
  const isWhole = clocks.length === beats;
  const rest = isWhole ? [] : [{ from: end, to: latency, value: VARIES }];
  const waits = [...sent.map((span) => ({ ...span, to: span.to - 1 })), during(end, '', recovery)];
  const unsure = (trace: Trace): Trace => ({ ...trace, spans: [...trace.spans, ...rest] });
  return [
    unsure(high('s_axis_tvalid', sent)),
    unsure(
      low(
        's_axis_tready',
        waits.filter(({ from, to }) => to > from),
      ),
    ),
    bus('s_axis_tdata', [...sent, ...withValue(rest, beatRange('x', clocks.length, beats - 1))]),
    bus('s_axis_tuser', [during(0, 'u0')]),
    ...(takesLast
      ? [
          isWhole
            ? lastOf('s_axis_tlast', sent)
            : { name: 's_axis_tlast', rest: '' as const, spans: [...withValue(sent, '0'), ...rest] },
        ]
      : []),
  ];
}

/** The last beat is refused once. Those of unknown clock before it lie in `open`. */
function outputTraces({ beats, clocks }: Passage, last: number, open?: number): Trace[] {
  const early = clocks.slice(0, beats - 1).map((clock, beat) => during(clock, `y${beat}`));
  const middle = open === undefined ? [] : [during(open, VARIES)];
  const hasMiddle = early.length < beats - 1;
  const final = during(last, `y${beats - 1}`, 2);
  const received = [
    ...early,
    ...(hasMiddle ? withValue(middle, beatRange('y', early.length, beats - 2)) : []),
    final,
  ];
  return [
    {
      name: 'm_axis_tvalid',
      rest: '0',
      spans: [...withValue(early, '1'), ...(hasMiddle ? middle : []), { ...final, value: '1' }],
    },
    low('m_axis_tready', [during(last, '')]),
    bus('m_axis_tdata', received),
    bus('m_axis_tuser', withValue(received, 'u0')),
    lastOf('m_axis_tlast', received),
  ];
}

function packetName(design: Design): string {
  if (design.framing !== 'tagged-blocks') return design.framing === 'blocks' ? 'block' : 'vector';
  const side = largestSide(design);
  return `${side} × ${side} DCT-II block`;
}

/** A lone vector or block of several beats, beat for beat. */
function packetScene({ latency }: Manifest, design: Design, schedule: Schedule): Scene {
  const { input, output, recovery } = schedule;
  const known = output.clocks[output.clocks.length - 1];
  const open = output.clocks.length < output.beats ? known + 1 : undefined;
  const last = open === undefined ? known : open + 1;
  const taken = input.clocks[input.clocks.length - 1];
  const isEngine = design.framing === 'tagged-blocks';
  const sentences = [
    `One ${packetName(design)} through an idle core: ${amount(input.beats, 'beat')} in, from a source that never waits, and ${output.beats === input.beats ? 'as many' : amount(output.beats, 'beat')} out.`,
    HANDSHAKE,
    'Here the receiver refuses the last beat once.',
    input.clocks.length < input.beats && 'The later input beats go as s_axis_tready allows.',
    open !== undefined && 'Gaps may come between the later output beats.',
    !isEngine && 's_axis_tlast is ignored.',
  ];
  const settled = input.clocks.length === input.beats ? [taken + recovery + 1] : [];
  return {
    clock: 'aclk',
    traces: [...inputTraces(schedule, latency, isEngine), ...outputTraces(output, last, open)],
    shown: [
      -1,
      ...shownClocks(input),
      ...(recovery > 0 ? settled : []),
      ...shownClocks(output),
      last,
      last + 1,
      last + 2,
    ],
    open,
    latency,
    caption: sentences.filter(Boolean).join(' '),
  };
}

/** The handshake of a clocked core. */
export function timingChart(manifest: Manifest, design: Design): Chart | undefined {
  if (manifest.interface === 'combinational') return undefined;
  const schedule = scheduleOf(manifest, design);
  return chartOf(schedule ? packetScene(manifest, design, schedule) : pipelineScene(manifest));
}
