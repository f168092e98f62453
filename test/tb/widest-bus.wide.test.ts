import { expect, it } from 'vitest';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { play } from '../../sim/play.js';
import { SIMULATORS } from '../../sim/simulator.js';

const bus = { lanes: 1024, width: 128 };
const BITS = bus.lanes * bus.width;

it.each(SIMULATORS)('the widest bus works in %s, down to its last bit', async (simulator) => {
  const manifest = {
    top: 'core',
    files: ['core.v'],
    interface: 'combinational',
    ports: [
      { name: 'in_data', direction: 'input', width: BITS },
      { name: 'out_data', direction: 'output', width: BITS },
    ],
    input: bus,
    output: bus,
    latency: 0,
  } as Manifest;
  const verilog = `module core (input [${BITS - 1}:0] in_data, output [${BITS - 1}:0] out_data);
    assign out_data = in_data;
  endmodule`;
  const random = new Random(1);
  const input = range(2).map(() => ({ lanes: range(bus.lanes).map(() => random.signed(bus.width)) }));
  const [actual, expected] = [-(2n ** 127n), 2n ** 127n - 1n];
  input[1].lanes[1023] = actual;
  const beats = [input[0], { lanes: input[1].lanes.with(1023, expected) }];
  const outputs = [];
  const { mismatches } = await play({
    simulator,
    manifest,
    framing: 'vectors',
    rtl: { 'core.v': verilog },
    runs: [{ name: 'wide', pace: 'steady', input, expected: { beats } }],
    onOutputs: ([given]) => void outputs.push(...given),
  });
  expect(mismatches).toEqual([{ run: 1, runName: 'wide', vector: 2, lane: 1023, expected, actual }]);
  expect(outputs).toMatchObject(input);
});
