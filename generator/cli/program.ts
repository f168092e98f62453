import type { Argv } from 'yargs';
// The ES module build of yargs breaks help text in mid-word.
import yargs from 'yargs/yargs';
import type { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import { formatJson } from '../formats/json.js';
import { flagOf, parseOrRefuse, shown, suggestion } from '../messages.js';
import { VERSION } from '../package-root.js';
import type { Command, HelpPage, Outcome } from './command.js';
import { COMMANDS } from './commands/index.js';
import { checkSpelling, fieldsOf, isSwitch, switchValue, yargsOption } from './flags.js';

export interface Terminal {
  out(text: string): void;
  error: Progress;
}

type Execute = (command: Command, argv: Record<string, unknown>) => Promise<void>;

/** The words that name a command, without its positionals. */
function wordsOf(command: Command): string[] {
  return command.usage.split(' ').filter((word) => /^\w/.test(word));
}

function withExamples(parser: Argv, examples: Command['examples']): Argv {
  return parser.epilogue(
    ['Examples:', ...examples.map(([line, meaning]) => `  # ${meaning}\n  dctgen ${line}`)].join('\n'),
  );
}

function isPositional({ usage }: Command, name: string): boolean {
  return new RegExp(`[<[]${name}(\\.\\.)?[>\\]]`).test(usage);
}

/** The command that a line names. */
function commandOf(args: string[]): Command | undefined {
  const words = args.filter((arg) => !arg.startsWith('-'));
  return COMMANDS.find((command) => wordsOf(command).every((word, index) => word === words[index]));
}

/** yargs lets a positional silently replace a flag of the same name. */
function checkArguments(args: string[], command: Command | undefined): void {
  const shape = Object.entries<z.ZodType>(command?.options.shape ?? {});
  const switches = shape.filter(([, schema]) => isSwitch(schema)).map(([key]) => flagOf(key));
  checkSpelling(args, (flag) => flag === '--json' || switches.includes(flag));
  if (command === undefined) return;
  const misplaced = shape
    .map(([key]) => flagOf(key))
    .find((flag) => isPositional(command, flag.slice(2)) && args.some((arg) => arg.split('=')[0] === flag));
  if (misplaced !== undefined)
    throw new Refusal(`There is no option ${misplaced}. Usage: dctgen ${command.usage} [options]`);
}

/** The first argument after the command's words that is neither a flag nor a flag's value. */
function topicOf(args: string[], command: Command): string | undefined {
  const valued = Object.entries<z.ZodType>(command.options.shape)
    .filter(([, schema]) => !isSwitch(schema))
    .map(([key]) => flagOf(key));
  const words = args.filter((arg, index) => !arg.startsWith('-') && !valued.includes(args[index - 1]));
  return words[wordsOf(command).length];
}

/** Every flag is parsed, whichever of them the help shows. */
function declareFlags(parser: Argv, command: Command, args: string[]): Argv {
  const { usage, summary, options, examples } = command;
  const page: HelpPage = command.help?.(topicOf(args, command)) ?? {
    heading: `dctgen ${usage}\n\n${summary}`,
    groups: { Options: options.shape },
    examples,
  };
  const listed = Object.entries(page.groups).flatMap(([title, flags]) =>
    Object.entries(flags).map(([key, schema]) => ({ key, schema, group: `${title}:` })),
  );
  const unlisted = Object.entries<z.ZodType>(options.shape)
    .filter(([key]) => !listed.some((flag) => flag.key === key))
    .map(([key, schema]) => ({ key, schema, group: undefined }));
  for (const { key, schema, group } of [...listed, ...unlisted]) {
    const name = flagOf(key).slice(2);
    const option = yargsOption(schema);
    if (!isPositional(command, name)) parser.option(name, { ...option, group, hidden: !group });
    else if (group) parser.positional(name, { type: 'string', describe: option.description });
  }
  return parser
    .usage(page.heading)
    .example(page.examples.map(([line, meaning]): [string] => [`# ${meaning}\ndctgen ${line}`]));
}

/** Registers the commands by their word at `depth`; those that share it nest under it. */
function declareCommands(
  parser: Argv,
  commands: Command[],
  depth: number,
  args: string[],
  execute: Execute,
): Argv {
  const words = [...new Set(commands.map((command) => wordsOf(command)[depth]))];
  for (const word of words) {
    const group = commands.filter((command) => wordsOf(command)[depth] === word);
    const [first] = group;
    if (wordsOf(first).length === depth + 1) {
      parser.command(
        first.usage.split(' ').slice(depth).join(' '),
        first.summary,
        (inner) => declareFlags(inner, first, args),
        (argv) => execute(first, argv),
      );
    } else {
      const summary = `Search for coefficients: ${group.map((command) => wordsOf(command)[depth + 1]).join(', ')}`;
      parser.command(word, summary, (inner) => declareCommands(inner, group, depth + 1, args, execute));
    }
  }
  withExamples(
    parser,
    commands.slice(0, 3).map((command) => command.examples[0]),
  );
  return parser.command('$0', false, {}, ({ _: given }) => {
    const word = given[depth];
    const cause =
      word === undefined
        ? 'Name a command.'
        : `There is no command ${shown(word)}.${suggestion(String(word), words)}`;
    throw new Refusal(`${cause}\nThe choices are ${words.join(', ')}. See --help.`);
  });
}

/** Runs one command line, and returns its exit status. */
export async function runProgram(args: string[], terminal: Terminal): Promise<number> {
  let outcome: Outcome | undefined;
  const execute: Execute = async (command, argv) => {
    const extra = (argv._ as unknown[])[wordsOf(command).length];
    const fields = fieldsOf(argv, command);
    if (extra !== undefined)
      throw new Refusal(`${shown(extra)} belongs to no option. Usage: dctgen ${command.usage} [options]`);
    outcome = await command.run(parseOrRefuse(command.options, fields), terminal.error);
  };
  const parser = yargs([])
    .scriptName('dctgen')
    .usage(
      'Small, verified, multiplierless Verilog for sinusoidal transforms.\n\nUsage: dctgen <command> [options]',
    )
    .locale('en')
    .version(VERSION)
    .help()
    .alias('help', 'h')
    .option('json', { type: 'boolean', description: 'Print one JSON document' })
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .wrap(Math.min(process.stdout.columns || 110, 110))
    .exitProcess(false)
    .fail((message, error) => {
      const command = commandOf(args);
      if (command && message?.startsWith('Not enough non-option arguments'))
        throw new Refusal(
          `${/<\w+/.exec(command.usage)?.[0]}> is missing. Usage: dctgen ${command.usage} [options]`,
        );
      throw error && error.name !== 'YError'
        ? error
        : new Refusal(`${message ?? error.message}. See --help.`);
    });

  let wantsJson = args.includes('--json');
  try {
    checkArguments(args, commandOf(args));
    wantsJson = switchValue(args, '--json') ?? wantsJson;
    let help = '';
    await declareCommands(parser, COMMANDS, 0, args, execute).parseAsync(
      args,
      {},
      (_error, _argv, output) => void (help = output),
    );
    if (outcome === undefined) terminal.out(help.replace(/\s*\[(string|boolean)\]/g, ''));
    else terminal.out(wantsJson ? formatJson(outcome.json) : outcome.text);
    return outcome?.failed ? 1 : outcome?.undecided ? 2 : 0;
  } catch (error) {
    const refused = error instanceof Refusal;
    const message = error instanceof Error ? error.message : String(error);
    terminal.error(
      refused
        ? `dctgen: ${message}`
        : `dctgen: an internal check failed. Please report this.\n${(error as Error).stack}`,
    );
    if (wantsJson) terminal.out(formatJson({ error: message }));
    return refused ? 2 : 1;
  }
}
