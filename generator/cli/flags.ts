import type { Options } from 'yargs';
import { z } from 'zod';
import { Refusal } from '../errors.js';
import { flagOf, shown, suggestion } from '../messages.js';
import type { Command } from './command.js';
import { asNumberOrText, isSeveral, itemsOf } from './value-lists.js';

export function unwrapped(schema: z.ZodType): z.ZodType {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault
    ? unwrapped(schema.unwrap() as z.ZodType)
    : schema;
}

export function isSwitch(schema: z.ZodType): boolean {
  return unwrapped(schema) instanceof z.ZodBoolean;
}

/** A flag's entry in the help. Values stay text for yargs; the schema converts and checks them. */
export function yargsOption(schema: z.ZodType): Options {
  const inner = unwrapped(schema);
  const fallback: unknown = schema.safeParse(undefined).data;
  const help = schema.description ?? inner.description ?? '';
  const choices =
    inner instanceof z.ZodEnum && !inner.options.every((choice) => help.includes(String(choice)))
      ? `: ${inner.options.join(', ')}`
      : '';
  const shownDefault = fallback === undefined || fallback === false ? '' : ` (default: ${String(fallback)})`;
  // A default that the help words itself stays last.
  const description = help.replace(/( \(default: .*\))?$/, (worded) => choices + worded) + shownDefault;
  return isSwitch(schema)
    ? { type: 'boolean', description }
    : { type: 'string', requiresArg: true, description };
}

/** The reading of a flag's text that its schema accepts, or else the likeliest one, for the error message. */
function converted(key: string, given: unknown, { options, listAdvice }: Command): unknown {
  if (typeof given !== 'string' && !Array.isArray(given)) return given;
  const schema = options.shape[key] as z.ZodType;
  const accepted = (...readings: unknown[]): unknown =>
    readings.find((reading) => schema.safeParse(reading).success);
  const texts = [given].flat().map(String);
  if (unwrapped(schema) instanceof z.ZodArray) {
    const items = itemsOf(key, texts);
    return accepted(items.map(asNumberOrText), items) ?? items.map(asNumberOrText);
  }
  const [text] = texts;
  const value = texts.length > 1 ? accepted(texts) : accepted(asNumberOrText(text), text);
  if (value !== undefined) return value;
  const advice = listAdvice === undefined ? '' : ` ${listAdvice}`;
  if (texts.length > 1)
    throw new Refusal(`${flagOf(key)} is given ${texts.length} times. Give it once.${advice}`);
  if (unwrapped(schema) instanceof z.ZodString) return text;
  if (isSeveral(text)) throw new Refusal(`${flagOf(key)} takes one value, not ${shown(text)}.${advice}`);
  return asNumberOrText(text);
}

/** The value of a switch given as `--name=VALUE`. yargs reads everything but "true" as false. */
export function switchValue(args: string[], flag: string): boolean | undefined {
  const text = args.findLast((arg) => arg.startsWith(`${flag}=`))?.slice(flag.length + 1);
  if (text === undefined) return undefined;
  if (text === 'true' || text === 'false') return text === 'true';
  throw new Refusal(
    `${flag} is a switch, so it cannot be ${shown(text)}. Give ${flag} alone, or --no-${flag.slice(2)}.`,
  );
}

/** Refuses the flags that yargs would misread, drop or fail on. */
export function checkSpelling(args: string[], isSwitchFlag: (flag: string) => boolean): void {
  for (const arg of args) {
    const [flag] = arg.split('=');
    if (flag.startsWith('--') && flag.slice(2) in Object.prototype)
      throw new Refusal(`There is no option ${flag}. See --help.`);
    if (isSwitchFlag(flag)) switchValue([arg], flag);
  }
}

/** Turns what yargs parsed into the fields of a command's schema. */
export function fieldsOf(argv: Record<string, unknown>, command: Command): Record<string, unknown> {
  const keys = new Map(Object.keys(command.options.shape).map((key) => [flagOf(key), key]));
  const given = Object.entries(argv).filter(
    ([name, value]) => value !== undefined && !['_', '$0', 'json'].includes(name),
  );
  return Object.fromEntries(
    given.map(([name, value]) => {
      const flag = `--${name}`;
      const key = keys.get(flag);
      if (key === undefined) {
        const hint = suggestion(flagOf(name), [...keys.keys(), '--json', '--help']);
        throw new Refusal(`There is no option ${name.length === 1 ? `-${name}` : flag}.${hint} See --help.`);
      }
      return [key, converted(key, value, command)];
    }),
  );
}
