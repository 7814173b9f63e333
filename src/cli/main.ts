import { existsSync } from "node:fs";
import { Command, CommanderError, Option } from "commander";
import { ownPackage } from "../build/package.js";
import { suggest } from "../text/suggest.js";
import { addBindingFlags, type Flags, UsageError } from "./flags.js";
import { generateCommand } from "./generate.js";
import { lastRun } from "./last-run.js";
import { Reporter } from "./reporter.js";
import { watchCommand } from "./watch.js";

const HEADERS = "paths, or names on the include path (default: those of the config)";
const EXAMPLES = `
Examples:
  gen-facade sqlite3.h                             bind an installed library
  gen-facade cairo.h --pkg-config cairo            find it through pkg-config
  gen-facade networklib.h --source networklib.c    compile your own C as well
  gen-facade init networklib.h                     write a config and the prebuild script
  gen-facade                                       generate what gen-facade.config.ts describes
  gen-facade inspect zlib.h                        see what was inferred, and why
  gen-facade audit -- npm test                     check the binding against what the library does
  gen-facade learn zlib.h                          also release what the library's code shows to be yours

Exit status: 0, 1 for a fault in the input, stale output or a finding, 2 for a wrong call.`;

/** Runs a command line and gives its exit status. */
export async function main(args: string[], afterGenerating?: () => void): Promise<number> {
  // `gen-facade inspect big.h | head` is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
  const reporter = new Reporter();
  let status = 0;

  const program = new Command("gen-facade")
    .description("Turns C headers into typed FFI declarations and RAII classes for TypeScript.")
    .usage("[command] [header...] [options]")
    .version(ownPackage().version, "-v, --version")
    .configureOutput({ outputError: (text, write) => write(`gen-facade: ${text}`) })
    .showHelpAfterError("  hint: see `gen-facade --help`")
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText("after", EXAMPLES);
  const subcommand = (name: string, description: string) => program.command(name).description(description);

  withConfig(subcommand("inspect", "show what was found, what was inferred, and why"))
    .option("--json", "print it as JSON")
    .action(async (headers: string[], flags: Flags) => {
      await (await import("./inspect.js")).inspectCommand(headers, { ...program.opts(), ...flags }, reporter);
    });
  withConfig(subcommand("learn", "learn from the library's code, accept what it shows, and generate")).action(
    async (headers: string[], own: Flags) => {
      const flags: Flags = { ...program.opts(), ...own, learn: true };
      if (flags.facts === false || flags.check || flags.watch)
        throw new UsageError("learn writes the facts file once, so it takes none of --no-facts, --check and --watch");
      status = (await generateCommand(headers, flags)).status;
    },
  );
  withConfig(subcommand("verify", "have a C compiler confirm constants, layouts and signatures")).action(
    async (headers: string[], flags: Flags) => {
      await (await import("./verify.js")).verifyCommand(headers, { ...program.opts(), ...flags }, reporter);
    },
  );
  subcommand("audit", "run a command, and check the binding against what the library really does")
    .usage("[options] -- <command...>")
    .argument("[command...]", "the program to watch, and its arguments")
    .option("--fix", "also write what was seen into the facts file")
    .option("--json", "print the report as JSON; the program's output then goes to standard error")
    .option("--facts <file>", "the facts file for --fix (default: the config's, else the one in the output folder)")
    .option("--no-facts", "write no facts")
    .option("-o, --out <dir>", "the output folder, if a bundled program has it outside the working directory")
    .option("--cc <compiler>", "the C compiler that builds the observer")
    .option("--config <file>", "the config file (default: gen-facade.config.ts)")
    .option("--no-config", "use no config file")
    .passThroughOptions()
    .action(async (command: string[], flags: Flags) => {
      status = await (await import("./audit.js")).auditCommand(command, { ...program.opts(), ...flags });
    });
  addBindingFlags(subcommand("init", "write a config file and the prebuild script"))
    .argument("<header...>", "paths, or names on the include path")
    .action(async (headers: string[], flags: Flags) => {
      await (await import("./init.js")).initCommand(headers, { ...program.opts(), ...flags });
    });
  withConfig(program)
    .option("--check", "write nothing; exit 1 if the output is stale, and say what differs")
    .addOption(new Option("--watch", "generate again after every change").conflicts("check"))
    .action(async (headers: string[], flags: Flags) => {
      rejectMistypedCommand(headers[0], program);
      status = flags.watch ? await watchCommand(headers, flags) : await generateOnce(args, headers, flags);
      if (status === 0) afterGenerating?.();
    });

  try {
    await program.helpCommand(true).parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    return reporter.fail(error);
  }
}

function withConfig(command: Command): Command {
  return addBindingFlags(command)
    .argument("[header...]", HEADERS)
    .option("--config <file>", "the config file (default: gen-facade.config.ts)")
    .option("--no-config", "use no config file");
}

async function generateOnce(args: string[], headers: string[], flags: Flags): Promise<number> {
  const { status, snapshot, replay } = await generateCommand(headers, flags);
  if (replay) lastRun(args).write(replay, snapshot);
  return status;
}

function rejectMistypedCommand(word: string | undefined, program: Command): void {
  if (word === undefined || !/^[a-z]+$/.test(word) || existsSync(word)) return;
  if (word === "generate") throw new UsageError("generating needs no command: `gen-facade <header>`");
  const commands = program.commands.map((command) => command.name());
  const meant = suggest(word, commands);
  if (meant) throw new UsageError(`unknown command "${word}". Did you mean "${meant}"?`);
}
