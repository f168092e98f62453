import type { Reset } from '../../hardware/reset.js';
import { range } from '../../math/matrix.js';
import type { Manifest } from '../manifest.js';
import { resetOf } from '../port-layout.js';
import { type Chart, chartOf, during, type Trace, VARIES } from './chart.js';

/** The reset is active from one clock up to, but not in, the other. */
const [ASSERTED, RELEASED] = [2, 3];

const until = (name: string, clock: number): Trace => ({ name, rest: '0', spans: [during(0, '1', clock)] });

/** The first clock in which registers show the reset. */
const clearedAt = ({ async }: Reset): number => (async ? ASSERTED : ASSERTED + 1);

function plainTraces({ latency }: Manifest, reset: Reset): Trace[] {
  const sent = [during(0, '1', ASSERTED), during(RELEASED, '1')];
  const valid = latency > 0 ? [during(0, '1', clearedAt(reset)), during(RELEASED + latency, '1')] : sent;
  return [
    { name: 'ce', rest: '1', spans: [during(ASSERTED, VARIES, RELEASED - ASSERTED)] },
    { name: 'in_valid', rest: '0', spans: sent },
    {
      name: 'in_data',
      isBus: true,
      rest: '',
      spans: [during(0, 'earlier', ASSERTED), during(RELEASED, 'x0')],
    },
    { name: 'out_valid', rest: '0', spans: valid },
  ];
}

function streamTraces(reset: Reset, isGated: boolean): Trace[] {
  const cleared = clearedAt(reset);
  const offer = (value: string): Trace['spans'] => [during(RELEASED + 1, value)];
  return [
    { name: 's_axis_tvalid', rest: '0', spans: offer('1') },
    {
      name: 's_axis_tready',
      rest: '0',
      spans: [during(0, VARIES, cleared), ...offer('1')],
    },
    { name: 's_axis_tdata', isBus: true, rest: '', spans: offer('x0') },
    until('m_axis_tvalid', isGated ? ASSERTED : cleared),
    { name: 'm_axis_tready', rest: '1', spans: [during(0, '0', RELEASED)] },
  ];
}

/** A reset of a core that has a result on offer, and the first input after it. */
export function resetChart(manifest: Manifest): Chart | undefined {
  const reset = resetOf(manifest);
  if (!reset) return undefined;
  const { name, activeLow, async } = reset;
  const isStream = manifest.interface === 'axis';
  // A core whose manifest names no reset style does not gate m_axis_tvalid.
  const isGated = manifest.reset !== undefined;
  const line: Trace = {
    name,
    rest: activeLow ? '1' : '0',
    spans: [during(ASSERTED, activeLow ? '0' : '1', RELEASED - ASSERTED)],
  };
  const sentences = [
    `${name} is ${async ? 'asynchronous' : 'synchronous'} and active ${activeLow ? 'low' : 'high'}.`,
    async
      ? 'It acts at once, with or without a clock; release it in step with the clock.'
      : 'It acts on a rising clock edge, and one is enough.',
    `It drops all that is in the core${isStream ? '' : ', whatever ce is'}.`,
    isStream
      ? `m_axis_tvalid ${isGated ? `is low whenever ${name} is` : 'can stay high until that edge'}, and s_axis_tready rises a clock after the release.`
      : 'The first vector may come in the clock of the release.',
    !isStream && manifest.latency === 0 && 'out_valid follows in_valid, even during a reset.',
  ];
  const traces = [line, ...(isStream ? streamTraces(reset, isGated) : plainTraces(manifest, reset))];
  const shown = range(RELEASED + 2);
  return chartOf({
    clock: isStream ? 'aclk' : 'clk',
    traces,
    shown,
    caption: sentences.filter(Boolean).join(' '),
  });
}
