package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.sidestep.InputException;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.text.Spelling;
import org.sidestep.results.AtomicFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code sidestep} command. */
@Command(
    name = "sidestep",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Compares and verifies controllers that must reach a goal while staying safe.",
    subcommands = {
      CompareCommand.class,
      ControlCommand.class,
      SimulateCommand.class,
      SweepCommand.class,
      EquilibriaCommand.class,
      TuneCommand.class,
      VerifyCommand.class,
      ProveCommand.class,
      BenchCommand.class,
      ReportCommand.class,
      MergeCommand.class,
      ExportCommand.class,
      ListCommand.class,
      NewCommand.class,
      CompletionCommand.class,
      CommandLine.HelpCommand.class
    },
    footer = {
      "%nExamples:",
      "  sidestep compare                 the paper's three cases, in results/",
      "  sidestep new my.toml             a scenario to edit",
      "  sidestep compare my.toml",
      "  sidestep compare --suite barn    one ranking over fifty public worlds",
      "  sidestep simulate --help",
      "%nExit status: 0 done; 1 a property or a Slurm task failed, or there is no input;",
      "2 bad input or usage, or the method does not apply; 3 a fault in Sidestep."
    })
public final class Main {
  static final int DONE = 0;
  static final int NEGATIVE = 1;
  static final int BAD_INPUT = 2;
  static final int FAULT = 3;

  // The file types of POSIX stat.
  private static final int S_IFMT = 0xF000;
  private static final int S_IFIFO = 0x1000;
  private static final int S_IFSOCK = 0xC000;

  private final Console console;
  private final Invocation invocation;

  private Main(Console console, Invocation invocation) {
    this.console = console;
    this.invocation = invocation;
  }

  /** Runs one command, and exits with its status. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    // Libraries and plug-ins print what they like. Only the answer may reach standard output.
    System.setOut(err);
    System.setErr(err);
    Console console = new Console(out, err, Progress.onTerminal());
    int status = run(console, args);
    // A reader that closes its pipe early, as head does, has all that it wants.
    if (out.checkError() && !isOutputAPipe()) {
      console.error("standard output could not be written");
      status = Math.max(status, BAD_INPUT);
    }
    System.exit(status);
  }

  private static boolean isOutputAPipe() {
    try {
      int type = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & S_IFMT;
      return type == S_IFIFO || type == S_IFSOCK;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException unknown) {
      return false;
    }
  }

  static int run(Console console, String... args) {
    CommandLine line =
        new CommandLine(new Main(console, new Invocation(List.of(args))))
            .setOut(new PrintWriter(console.out(), true, UTF_8))
            .setErr(new PrintWriter(console.err(), true, UTF_8))
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(Double.class, NumberArguments::option)
            .setParameterExceptionHandler((mistake, typed) -> usage(console, mistake));
    if (args.length == 0) {
      line.usage(line.getErr());
      return BAD_INPUT;
    }
    line.setExecutionExceptionHandler((fault, command, parsed) -> explain(console, fault));
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    try {
      return line.execute(args);
    } catch (OutOfMemoryError | StackOverflowError | LinkageError fault) {
      return explain(console, fault);
    } finally {
      thread.setContextClassLoader(loader);
      console.out().flush();
    }
  }

  Console console() {
    return console;
  }

  Invocation invocation() {
    return invocation;
  }

  private static int usage(Console console, ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    String message = String.valueOf(mistake.getMessage()).replaceFirst("^Error: ", "");
    if (mistake instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("--")) {
        String flag = word.replaceFirst("=.*", "");
        message =
            "unknown option '"
                + flag
                + "'"
                + Spelling.nearest(flag, command.getCommandSpec().optionsMap().keySet())
                    .map(near -> "; did you mean '" + near + "'?")
                    .orElse("");
      } else if (command.getParent() == null) {
        message =
            "unknown command '"
                + word
                + "'"
                + Spelling.hint(word, command.getSubcommands().keySet());
      }
    }
    console.error(message);
    console.note("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int explain(Console console, Throwable fault) {
    if (fault instanceof UncheckedIOException failure) {
      return explain(console, Objects.requireNonNull(failure.getCause()));
    }
    if (fault instanceof IOException && "Broken pipe".equals(fault.getMessage())) {
      // As with --csv /dev/stdout | head.
      return DONE;
    }
    if (fault instanceof InputException) {
      console.error(String.valueOf(fault.getMessage()));
    } else if (fault instanceof IOException failure) {
      console.error(AtomicFiles.explain(failure));
    } else if (fault instanceof InvalidPathException) {
      console.error(
          fault.getMessage()
              + "; a name that is not ASCII needs a UTF-8 locale, such as LC_ALL=C.UTF-8");
    } else if (fault instanceof OutOfMemoryError) {
      console.error("out of memory; ask for less, or give Java more, as with JAVA_OPTS=-Xmx4g");
    } else {
      console.error("internal fault: " + PluginGuard.describe(fault));
      if (Boolean.getBoolean("sidestep.trace")) {
        fault.printStackTrace(console.err());
      } else {
        console.note("JAVA_OPTS=-Dsidestep.trace=true shows where it arose.");
      }
      return FAULT;
    }
    return BAD_INPUT;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"sidestep " + Invocation.version()};
    }
  }
}
