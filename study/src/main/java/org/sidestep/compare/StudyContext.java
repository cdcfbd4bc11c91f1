package org.sidestep.compare;

import java.util.function.DoubleConsumer;
import org.sidestep.results.RunTable;

/**
 * What all the work of one command shares. Threads may share one.
 *
 * @param progress takes, from any thread, shares of the work that add up to 1
 * @param command the shell command
 */
public record StudyContext(
    ComparisonPlan plan, RunTable table, WorkLog log, DoubleConsumer progress, String command) {
  /** The context of one of some equal parts of the work. */
  public StudyContext part(int parts) {
    return new StudyContext(plan, table, log, share -> progress.accept(share / parts), command);
  }
}
