import type { HelperOptions } from 'handlebars';

/** A module's reset input. */
export interface Reset {
  name: string;
  activeLow: boolean;
  async: boolean;
}

const INDENT = '    ';

const asserted = ({ name, activeLow }: Reset): string => (activeLow ? `!${name}` : name);

const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');

/** `head` and its statements, with `begin` and `end` only where there are several or a comment. */
function branch(head: string, lines: string[]): string[] {
  const [first, ...rest] = lines;
  const isOne = rest.every((line) => /^(\s|end\b|else\b)/.test(line.slice(INDENT.length)));
  return isOne
    ? [`${INDENT}${head} ${first.trimStart()}`, ...rest]
    : [`${INDENT}${head} begin`, ...lines.map((line) => `  ${line}`), `${INDENT}end`];
}

function resetOf({ data }: HelperOptions): Reset {
  const { reset } = (data as { root: { reset?: Reset } }).root;
  if (!reset) throw new Error('A template with registers that are reset needs the field "reset"');
  return reset;
}

/**
 * `{{#onReset}} reset values {{else}} next values {{/onReset}}` is an always block in the style of the template's
 * `reset`. It must hold only registers that are reset, and give each a constant.
 *
 * With `merged=true`, a synchronous reset is left to the next values, which name it with `orReset`. A
 * counter that has a clear of its own is smaller so, as the two share the flip-flop's reset pin.
 */
export function onReset(this: unknown, options: HelperOptions): string {
  const reset = resetOf(options);
  const { name, activeLow, async } = reset;
  const [initial, next] = [options.fn(this), options.inverse(this)].map(linesOf);
  const statements =
    (options.hash as { merged?: boolean }).merged && !async
      ? next
      : [...branch(`if (${asserted(reset)})`, initial), ...branch('else', next)];
  const edges = async ? `posedge clk or ${activeLow ? 'negedge' : 'posedge'} ${name}` : 'posedge clk';
  const text = [`  always @(${edges}) begin`, ...statements, '  end\n'].join('\n');
  return text.replace(`\n${INDENT}end\n${INDENT}else `, `\n${INDENT}end else `);
}

/** `{{#orReset}}condition{{/orReset}}` also holds during a synchronous reset. */
export function orReset(this: unknown, options: HelperOptions): string {
  const [reset, condition] = [resetOf(options), options.fn(this)];
  if (reset.async) return condition;
  return `${asserted(reset)} || ${condition.includes(' ') ? `(${condition})` : condition}`;
}
