import { execa } from 'execa';
import { expect, test } from 'vitest';
import { Circuit } from '../../formal/handshake/circuit.js';
import { constant, Logic, LOW } from '../../formal/handshake/logic.js';
import { readModules } from '../../formal/modules.js';
import { range } from '../../generator/math/matrix.js';
import { Job } from '../../sim/job.js';

const BINARY = '+ - * & | ^ ~^ && || == != < <= > >= << >> <<< >>>'.split(' ');
const UNARY = '- ~ ! & | ^ ~^'.split(' ');
const EXPRESSIONS = [
  ...['a', '$signed(a)'].flatMap((a) => [
    ...BINARY.flatMap((operator) => ['b', '$signed(b)'].map((b) => `${a} ${operator} ${b}`)),
    ...UNARY.map((operator) => `${operator}${a}`),
  ]),
  'a ? b : a',
  'wide[b +: 2]',
  'chosen',
  'placed',
];

test('each operator in gates gives what Icarus gives, for every input', async () => {
  const outputs = EXPRESSIONS.map((_, at) => `y${at}`);
  const design = `module operators(input [3:0] a, input [2:0] b, output [5:0] ${outputs}, output [1:0] narrow);
    wire [11:0] wide = {a, ~a, a};
    reg [5:0] chosen, placed;
    always @* case (b) 0: chosen = a; 1, 5: chosen = ~a; 2: chosen = 7; default: chosen = b; endcase
    always @* begin placed = a; placed[b[1:0] +: 2] = 2'b10; end
    assign narrow = $signed(a) >>> b;
    ${EXPRESSIONS.map((expression, at) => `assign y${at} = ${expression};`).join('\n')}
  endmodule`;
  const ports = [...outputs, 'narrow'];
  const bench = `module bench; integer n; operators dut(.a(n[3:0]), .b(n[6:4]));
    initial for (n = 0; n < 128; n = n + 1) #1 $display("${ports.map(() => '%b').join(' ')}", ${ports.map((port) => `dut.${port}`)});
  endmodule`;
  await Job.run({}, async (job) => {
    const { modules } = await readModules(
      { job, yosys: 'path', rtl: { 'operators.v': design } },
      'control',
      'operators',
    );
    job.write({ 'bench.v': `${design}\n${bench}` });
    await execa('iverilog', ['-o', 'bench', 'bench.v'], { cwd: job.dir });
    const { stdout } = await execa('vvp', ['bench'], { cwd: job.dir, lines: true });
    const modelled = range(128).map((input) => {
      const bit = (port, index) => constant(input, 7)[index + (port === 'a' ? 0 : 4)];
      const model = { logic: new Logic(), modules, clock: LOW, abstracts: false };
      const circuit = new Circuit(model, modules.operators, { bit });
      return ports.map((port) => circuit.port(port).reverse().join('')).join(' ');
    });
    expect(modelled).toEqual(stdout);
  });
});
