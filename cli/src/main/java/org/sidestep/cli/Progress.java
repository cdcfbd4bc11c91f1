package org.sidestep.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import org.sidestep.results.Shutdown;

/** A bar on a terminal, and a plain line now and then anywhere else. Threads may share one. */
final class Progress implements AutoCloseable {
  private static final int WIDTH = 24;
  private static final int LONGEST_LABEL = 30;
  private static final long REDRAW_MILLIS = 200;
  private static final String ERASE = "\r\033[K";

  /** Work that ends sooner than this prints no plain line. */
  private static final long FIRST_LINE_MILLIS = 15_000;

  private static final long LINE_MILLIS = 30_000;

  /** The share that was done at a time, in seconds. */
  private record ShareDone(double seconds, double done) {}

  private final PrintStream err;
  private final boolean terminal;
  private final Deque<ShareDone> readings = new ArrayDeque<>(List.of(new ShareDone(0, 0)));
  private final String label;
  private final long started = System.nanoTime();
  private final Timer timer = new Timer(true);
  private final Thread onInterrupt = new Thread(this::erase);
  private double done;
  private boolean closed;

  Progress(PrintStream err, boolean terminal, String label) {
    this.err = err;
    this.terminal = terminal;
    String plain = label.replaceAll("\\p{Cc}", "?");
    this.label = plain.substring(0, Math.min(plain.length(), LONGEST_LABEL));
    if (terminal) {
      Runtime.getRuntime().addShutdownHook(onInterrupt);
    }
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw((System.nanoTime() - started) / 1e9);
          }
        },
        terminal ? REDRAW_MILLIS : FIRST_LINE_MILLIS,
        terminal ? REDRAW_MILLIS : LINE_MILLIS);
  }

  /** Whether standard error is a terminal. Java itself can only tell for the other two streams. */
  static boolean onTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    String told = System.getProperty("sidestep.terminal");
    if (told != null) {
      return Boolean.parseBoolean(told);
    }
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }

  /** Adds a share of the whole. Until it is first called, only the time is shown. */
  synchronized void advance(double share) {
    done = Math.min(1, done + share);
  }

  /** Shows how far the work is, so many seconds after its start. */
  synchronized void draw(double seconds) {
    if (closed) {
      return;
    }
    int filled = (int) (done * WIDTH);
    String bar = terminal ? " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "]" : ":";
    String text =
        label
            + (done == 0 ? ":" : bar + " " + (int) (100 * done) + "% after")
            + " "
            + duration(seconds)
            + timeLeft(seconds);
    err.print(terminal ? ERASE + text : text + "\n");
    err.flush();
  }

  /** It goes by the later half of the time, since stored runs and tuning come first. */
  private String timeLeft(double seconds) {
    ShareDone from = readings.removeFirst();
    while (!readings.isEmpty() && readings.getFirst().seconds <= seconds / 2) {
      from = readings.removeFirst();
    }
    readings.addFirst(from);
    readings.addLast(new ShareDone(seconds, done));
    return done > from.done && seconds >= 2
        ? ", about "
            + duration((1 - done) * (seconds - from.seconds) / (done - from.done))
            + " left"
        : "";
  }

  private static String duration(double seconds) {
    long minutes = Math.round(seconds / 60);
    return seconds < 100
        ? Math.round(seconds) + " s"
        : minutes < 100 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }

  @Override
  public void close() {
    erase();
    Shutdown.forget(onInterrupt);
  }

  private synchronized void erase() {
    closed = true;
    timer.cancel();
    if (terminal) {
      err.print(ERASE);
      err.flush();
    }
  }
}
