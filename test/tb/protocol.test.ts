import { describe, expect, it } from 'vitest';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { matrixPlan } from '../../generator/plan/builder.js';
import type { VectorDesign } from '../../generator/plan/design.js';
import { play } from '../../sim/play.js';
import { problemsOf } from '../../sim/transcript.js';
import type { Run } from '../../tb/run.js';
import { builtInRuns } from '../../tb/stimulus.js';

// Cores written by hand, which pass their input through, so that each rule of the ports can be broken alone.

const PLAIN = `
module core (input clk, rst, ce, in_valid, input [7:0] in_data, output out_valid, output [7:0] out_data);
  reg [1:0] valid;
  reg [7:0] first, second;
  always @(posedge clk) begin
    if (rst) valid <= 0; else if (ce) valid <= {valid[0], in_valid};
    if (ce) first <= in_data;
    if (ce) second <= first;
  end
  assign out_valid = valid[1];
  assign out_data = second;
endmodule`;

const AXIS = `
module core (input aclk, aresetn, s_axis_tvalid, s_axis_tlast, s_axis_tuser, m_axis_tready,
    input [7:0] s_axis_tdata, output s_axis_tready, m_axis_tvalid, m_axis_tlast, m_axis_tuser, error,
    output [7:0] m_axis_tdata);
  reg full;
  reg [9:0] beat;
  always @(posedge aclk) begin
    if (!aresetn) full <= 0; else if (s_axis_tready) full <= s_axis_tvalid;
    if (s_axis_tready) beat <= {s_axis_tlast, s_axis_tuser, s_axis_tdata};
  end
  assign s_axis_tready = !full || m_axis_tready;
  assign m_axis_tvalid = full;
  assign {m_axis_tlast, m_axis_tuser, m_axis_tdata} = beat;
  assign error = 0;
endmodule`;

const design = { framing: 'vectors', plan: matrixPlan('copy', [[1]]), inputWidth: 8 } as VectorDesign;

function manifestOf(kind: 'plain' | 'axis', inputs: string, outputs: string, latency: number) {
  const ports = (names: string, direction: string) =>
    names.split(' ').map((name) => ({ name, direction, width: name.endsWith('data') ? 8 : 1 }));
  const bus = { lanes: 1, width: 8 };
  return {
    top: 'core',
    files: ['core.v'],
    interface: kind,
    ports: [...ports(inputs, 'input'), ...ports(outputs, 'output')],
    input: bus,
    output: bus,
    latency,
    beatsSpanned: 1,
  } as Manifest;
}

const plain = manifestOf('plain', 'clk rst ce in_valid in_data', 'out_valid out_data', 2);
const axis = manifestOf(
  'axis',
  'aclk aresetn s_axis_tvalid s_axis_tlast s_axis_tuser s_axis_tdata m_axis_tready',
  's_axis_tready m_axis_tvalid m_axis_tlast m_axis_tuser m_axis_tdata error',
  1,
);

function check(manifest: Manifest, verilog: string, runs = builtInRuns({ manifest, design, extremes: [] })) {
  return play({ simulator: 'icarus', manifest, framing: 'vectors', rtl: { 'core.v': verilog }, runs });
}

async function expectCaught(manifest: Manifest, verilog: string, from: string, to: string, message: RegExp) {
  expect(verilog).toContain(from);
  const result = await check(manifest, verilog.replace(from, to));
  expect(result.passed).toBe(false);
  expect(problemsOf(result).join('\n')).toMatch(message);
}

describe('plain ports', () => {
  it('passes a correct core, and measures it', async () => {
    const result = await check(plain, PLAIN);
    expect(result.passed).toBe(true);
    expect(result.runs.find(({ name }) => name === 'lone')).toMatchObject({ latency: 2, clocks: 3 });
  });

  it.each([
    ['data ignores ce', 'if (ce) first', 'first', /Mismatch/],
    ['the output moves in a stall', 'if (ce) second', 'second', /changed while ce was low/],
    ['valid ignores ce', 'else if (ce) valid', 'else valid', /out_valid/],
    ['gaps are ignored', 'valid[0], in_valid', "valid[0], 1'b1", /no result is due/],
    ['reset waits for ce', 'if (rst)', "if (rst && (ce || ^valid === 1'bx))", /no result is due/],
    ['reset yields to ce', 'if (rst)', 'if (rst && !ce)', /no result is due/],
    ['reset acts only at power-up', 'if (rst)', "if (^valid === 1'bx)", /no result is due/],
    ['valid comes early', 'out_valid = valid[1]', 'out_valid = valid[0]', /no result is due/],
    ['an output bit is unknown', 'out_data = second', "out_data = {second[7:1], 1'bx}", /actual x/],
    [
      'the first beat after reset is lost',
      'assign out_valid = valid[1]',
      'reg [2:0] young; always @(posedge clk) young <= {young, rst}; assign out_valid = valid[1] && !(valid[1] && young[2])',
      /vector 1: out_valid is not high 2 enabled clocks/,
    ],
  ])('fails when %s', (_, from, to, message) => expectCaught(plain, PLAIN, from, to, message));
});

describe('AXI4-Stream ports', () => {
  it('passes a correct core, at a beat a clock when nothing stalls', async () => {
    const result = await check(axis, AXIS);
    expect(result.passed).toBe(true);
    expect(result.runs[0]).toMatchObject({ name: 'impulses', outputBeats: 2, latency: 1, clocks: 3 });
    const random = result.runs.find(({ name }) => name === 'random');
    expect(random?.clocks).toBeGreaterThan(1.3 * 128);
  });

  it.each([
    ['data moves in a stall', 'if (s_axis_tready) beat', 'beat', /changed during a stall/],
    ['tvalid drops in a stall', 'else if (s_axis_tready) full', 'else full', /tvalid dropped/],
    ['tvalid waits for tready', 'm_axis_tvalid = full', 'm_axis_tvalid = full && m_axis_tready', /hangs/],
    [
      'the last beat waits for a next',
      'm_axis_tvalid = full',
      'm_axis_tvalid = full && s_axis_tvalid',
      /hangs/,
    ],
    ['a beat is repeated', 'full <= s_axis_tvalid', 'full <= full || s_axis_tvalid', /not expected/],
    ['tlast is lost', '{s_axis_tlast, s', "{1'b0, s", /tlast is missing/],
    ['tuser is lost', 's_axis_tuser, s_axis_tdata}', "1'b0, s_axis_tdata}", /tuser is wrong/],
    ['reset acts only at power-up', 'if (!aresetn)', "if (full === 1'bx)", /high after reset/],
    ['tvalid is never reset', 'if (!aresetn)', 'if (0)', /unknown/],
    ['error pulses for no reason', 'error = 0', 'error = full', /too often/],
  ])('fails when %s', (_, from, to, message) => expectCaught(axis, AXIS, from, to, message));

  it('fails when the latency is not that of the manifest', async () => {
    expect((await check({ ...axis, latency: 2 }, AXIS)).fault?.message).toBe('the latency is not 2 clocks');
  });

  it('counts error pulses, with fewer beats out than in', async () => {
    const dropping = AXIS.replace('m_axis_tvalid = full', 'm_axis_tvalid = full && !beat[8]')
      .replace('!full || m_axis_tready', '!m_axis_tvalid || m_axis_tready')
      .replace('error = 0', 'error = full && beat[8]');
    const input = [0, 1, 1, 0, 1].map((user, index) => ({ lanes: [BigInt(index)], user }));
    const run = (errors: number): Run[] => [
      { name: 'bad', pace: 'stalled', input, expected: { beats: [input[0], input[3]], errors } },
    ];
    expect(await check(axis, dropping, run(3))).toMatchObject({ passed: true, runs: [{ errors: 3 }] });
    expect((await check(axis, dropping, run(4))).fault?.message).toMatch(/pulse of error is missing/);
  });
});
