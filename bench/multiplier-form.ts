import type { Synthesis } from '../fpga/synthesis.js';
import { signedWidth } from '../generator/math/integers.js';
import { largest, type Matrix, range, sum } from '../generator/math/matrix.js';
import { measureRtl } from './measure.js';

export interface MultiplierForm {
  inputWidth: number;
  /** Add 2^(shift − 1), then shift right. */
  shift?: number;
  /** Split even and odd rows by butterflies first, as the codecs' reference software does for a DCT-II. */
  butterflies?: boolean;
}

/** The integer matrix product as an engineer would first write it, with `*`. The module is `product`. */
export function multiplierVerilog(
  matrix: Matrix,
  { inputWidth, shift = 0, butterflies = false }: MultiplierForm,
): string {
  const peak = BigInt(largest(matrix.map((row) => sum(row.map(Math.abs))))) << BigInt(inputWidth - 1);
  const width = signedWidth({ low: -peak, high: peak - 1n });
  const lines = range(matrix[0].length).map(
    (lane) => `wire signed [${inputWidth - 1}:0] x${lane} = in_data[${lane * inputWidth} +: ${inputWidth}];`,
  );

  const multiply = (row: number, operands: string[]): void => {
    const terms = operands.flatMap((operand, column) => {
      const entry = matrix[row][column];
      return entry === 0
        ? []
        : [
            `${entry < 0 ? '-' : '+'} ${operand} * ${Math.abs(entry).toString(2).length + 1}'sd${Math.abs(entry)}`,
          ];
    });
    lines.push(
      `wire signed [${width - 1}:0] y${row} = ${width}'sd${shift > 0 ? 2 ** (shift - 1) : 0} ${terms.join(' ')};`,
    );
    lines.push(
      `assign out_data[${row * (width - shift)} +: ${width - shift}] = y${row}[${width - 1}:${shift}];`,
    );
  };
  const split = (rows: number[], operands: string[], level: number): void => {
    if (!butterflies || rows.length <= 2) return rows.forEach((row) => multiply(row, operands));
    const [even, odd] = ['+', '-'].map((operator) =>
      range(operands.length / 2).map((n) => {
        const name = `${operator === '+' ? 'even' : 'odd'}${level}_${n}`;
        lines.push(
          `wire signed [${inputWidth + level}:0] ${name} = ${operands[n]} ${operator} ${operands[operands.length - 1 - n]};`,
        );
        return name;
      }),
    );
    rows.filter((_, index) => index % 2 === 1).forEach((row) => multiply(row, odd));
    split(
      rows.filter((_, index) => index % 2 === 0),
      even,
      level + 1,
    );
  };
  split(
    range(matrix.length),
    range(matrix[0].length).map((lane) => `x${lane}`),
    0,
  );

  const ports = `input wire [${matrix[0].length * inputWidth - 1}:0] in_data, output wire [${matrix.length * (width - shift) - 1}:0] out_data`;
  return `module product (${ports});\n${lines.map((line) => `  ${line}\n`).join('')}endmodule\n`;
}

export function measureMultiplierForm(matrix: Matrix, form: MultiplierForm): Promise<Synthesis> {
  return measureRtl({
    top: 'product',
    rtl: { 'product.v': multiplierVerilog(matrix, form) },
    target: 'ice40',
  });
}
