import type { BlockDesign, Kernel } from '../../plan/design.js';
import { interleaved, sizedPasses } from '../../plan/separable.js';
import type { Hardware } from '../hardware.js';
import { kernelPart } from '../stream/kernel-part.js';
import { type Part, type PartName, partName } from '../stream/part.js';
import { axisTop } from '../stream/top.js';
import type { Workshop } from './kernel.js';
import { blockTransposer, USER_BITS } from './transposer.js';

/**
 * The streaming core of a separable transform, a row a beat in and out. The column kernel sits between two
 * transposers. In a block wider than it is high, that kernel takes several columns a beat to keep up.
 */
export function assembleSeparable(workshop: Workshop, design: BlockDesign): Hardware {
  const [width, height] = [design.rows.inputs, design.columns.inputs];
  const { rows, columns } = sizedPasses(design);
  const copies = Math.ceil(width / height);
  const byRows = { beats: height, lanes: width };
  const byColumns = { beats: Math.ceil(width / copies), lanes: height * copies };
  const name = (role: string): PartName => partName(workshop, role);
  const pass = (role: string, { outputWidth, ...kernel }: Kernel, lockstep = false): Part =>
    kernelPart(name(role), {
      core: workshop.compile(`${role}_datapath`, kernel),
      userBits: USER_BITS,
      outputWidth,
      lockstep,
    });

  const across = pass('rows', rows, !design.columnsFirst);
  const down = [
    blockTransposer(name('to_columns'), {
      input: byRows,
      output: byColumns,
      wordLanes: copies,
      width: columns.inputWidth,
    }),
    pass('columns', { ...columns, plan: interleaved(columns.plan, copies) }),
    blockTransposer(name('to_rows'), {
      input: byColumns,
      output: byRows,
      wordLanes: copies,
      width: columns.outputWidth,
    }),
  ];
  return axisTop({
    ...workshop,
    formats: design,
    parts: design.columnsFirst ? [...down, across] : [across, ...down],
    meanings: {
      inputUser: "Free for your use; read on a block's first row",
      inputLast: `Ignored: every ${height} beats from reset are a block`,
      outputUser: "The tuser of the block's first input row",
      outputLast: "A block's last row",
    },
  });
}
