import { testBlocks } from '../../../tb/separable-blocks.js';
import { Refusal } from '../../errors.js';
import { type Matrix, range } from '../../math/matrix.js';
import type { Beat } from '../../plan/beat.js';
import { withOutputStages } from '../../plan/builder.js';
import type { EngineDesign, Kernel } from '../../plan/design.js';
import { provenWidth } from '../../plan/error-bound.js';
import { planRunner } from '../../plan/run-plan.js';
import { blockPlan, interleaved, type Separable } from '../../plan/separable.js';
import { render } from '../../template.js';
import { kernelPart } from '../stream/kernel-part.js';
import type { Part } from '../stream/part.js';
import { axisTop } from '../stream/top.js';
import { transposer, USER_BITS } from './transposer.js';

export interface SeparableCore extends Separable {
  ideal: Matrix;
  inputWidth: number;
  shift: number;
  /** Saturate to this width. */
  outputWidth?: number;
}

/** A kernel with the proven width of its results, which can be less than the kernel alone needs. */
interface Pass extends Kernel {
  resultWidth: number;
}

function passesOf(core: SeparableCore): { rows: Pass; columns: Pass } {
  const { columnsFirst, inputWidth, outputWidth } = core;
  const [early, late] = columnsFirst ? [core.columns, core.rows] : [core.rows, core.columns];
  const first = { plan: early, inputWidth, resultWidth: provenWidth(early, inputWidth) };
  const second = {
    plan: withOutputStages(late, 0, outputWidth),
    inputWidth: first.resultWidth,
    resultWidth: outputWidth ?? provenWidth(blockPlan(core), inputWidth),
  };
  return columnsFirst ? { rows: second, columns: first } : { rows: first, columns: second };
}

/**
 * The streaming core of a separable transform, a row a beat in and out. The column kernel sits between two
 * transposers. In a block wider than it is high, that kernel takes several columns a beat to keep up.
 */
export function separableEngine(
  core: SeparableCore,
): Pick<EngineDesign, 'assemble' | 'reference' | 'cModel' | 'stimulus' | 'frame'> {
  const { columnsFirst } = core;
  const [width, height] = [core.rows.inputs, core.columns.inputs];
  const { rows, columns } = passesOf(core);
  const copies = Math.ceil(width / height);
  const byRows = { beats: height, lanes: width };
  const byColumns = { beats: Math.ceil(width / copies), lanes: height * copies };
  const beatsOf = (block: bigint[], user = 0): Beat[] =>
    range(height).map((row) => ({
      lanes: block.slice(row * width, (row + 1) * width),
      user,
      last: row === height - 1,
    }));

  return {
    assemble({ top, header, compile }) {
      const kernel = (role: string, { resultWidth, ...pass }: Pass, lockstep = false): Part =>
        kernelPart(
          { top, header, role },
          {
            core: compile(`${role}_datapath`, pass),
            userBits: USER_BITS,
            outputWidth: resultWidth,
            lockstep,
          },
        );
      const across = kernel('rows', rows, !columnsFirst);
      const down = [
        transposer(
          { top, header, role: 'to_columns' },
          { input: byRows, output: byColumns, wordLanes: copies, width: columns.inputWidth },
        ),
        kernel('columns', { ...columns, plan: interleaved(columns.plan, copies) }),
        transposer(
          { top, header, role: 'to_rows' },
          { input: byColumns, output: byRows, wordLanes: copies, width: columns.resultWidth },
        ),
      ];
      return axisTop({
        top,
        header,
        parts: columnsFirst ? [...down, across] : [across, ...down],
        meanings: {
          inputUser: "Free for your use; read on a block's first row",
          inputLast: `Ignored: every ${height} beats from reset are a block`,
          outputUser: "The tuser of the block's first input row",
          outputLast: "A block's last row",
        },
      });
    },

    reference(input) {
      const run = planRunner(blockPlan({ rows: rows.plan, columns: columns.plan, columnsFirst }));
      const beats = range(Math.floor(input.length / height)).flatMap((index) => {
        const block = input.slice(index * height, (index + 1) * height);
        return beatsOf(run(block.flatMap(({ lanes }) => lanes)), block[0].user);
      });
      return { beats };
    },

    cModel({ top, kernel }) {
      const fields = { top, width, height, longer: Math.max(width, height), columnsFirst };
      const kernels = { rows: kernel('rows', rows), columns: kernel('columns', columns) };
      return {
        declarations: render('separable/model.h', fields).trimEnd(),
        definitions: render('separable/model.c', { ...fields, ...kernels }).trimEnd(),
      };
    },

    stimulus(random) {
      const blocks = testBlocks(blockPlan(core), core.ideal, width, core, random);
      // Only the first row's tuser counts, so the others differ from it.
      const tagged = (beat: Beat): Beat => ({ ...beat, user: random.integer(0, 1) });
      return [blocks.flatMap((block) => beatsOf(block).map(tagged))];
    },

    frame(table) {
      const spare = table.length % height;
      if (spare !== 0) {
        throw new Refusal(
          `The input has ${table.length} rows, and a ${width}x${height} block has ${height}.\n` +
            `Add ${height - spare} to complete the last block.`,
        );
      }
      return table.map((lanes, row) => ({ lanes, last: row % height === height - 1 }));
    },
  };
}
