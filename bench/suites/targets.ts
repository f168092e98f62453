import { type Target, TARGETS } from '../../generator/hardware/hardware.js';
import { inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

/** One for each cost model: ecp5 and gowin share xilinx7's. */
const TUNINGS: Target[] = ['ice40', 'xilinx7', 'gates'];

export async function run(): Promise<string> {
  const rows = await inTurn(TARGETS, async (fabric) => {
    const areas = await inTurn(TUNINGS, async (target) => {
      const { synthesis } = await measureCore(
        { transform: 'dct2', size: 8, standard: 'vvc', pipeline: 0, target },
        { target: fabric },
      );
      return fabric === 'gates' ? synthesis.gates : synthesis.luts;
    });
    return [fabric, ...areas];
  });
  return markdownTable(
    ['DCT-II 8, synthesised for', ...TUNINGS.map((target) => `\`--target ${target}\``)],
    rows,
  );
}
