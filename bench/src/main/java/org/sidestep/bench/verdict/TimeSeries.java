package org.sidestep.bench.verdict;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Every turn of one row. Rows that were timed together have the same JVMs and turns. Immutable.
 *
 * <p>Sharing a core slows some code more than other code, so pairing alone does not make a ratio
 * repeat. Figures therefore come from the turns at which the core was least disturbed. Those are
 * chosen by a probe, and never by the row's own time.
 *
 * @param jvms the turns of each JVM
 */
public record TimeSeries(List<List<TimedTurn>> jvms) {
  /** A turn is undisturbed if its probe took at most this multiple of the shortest probe. */
  public static final double UNDISTURBED = 1.2;

  private static final int FEWEST_TURNS = 5;

  /**
   * One turn of a row.
   *
   * @param nanos the time of an operation
   * @param probe the longer time of a fixed piece of work just before and just after the turn
   */
  public record TimedTurn(double nanos, double probe) implements Serializable {}

  /** The middle value, which a few stalled turns cannot move; NaN if there is none. */
  public static double median(List<Double> values) {
    return new Median().evaluate(values.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Each JVM's median over its undisturbed turns. */
  public List<Double> times() {
    return jvms.stream().map(turns -> medianOf(undisturbed(turns))).toList();
  }

  /** Each JVM's median over all its turns. */
  public List<Double> timesOfAllTurns() {
    return jvms.stream().map(TimeSeries::medianOf).toList();
  }

  /** The ratio of this row to another, turn by turn. */
  public TimeSeries over(TimeSeries other) {
    return new TimeSeries(
        IntStream.range(0, Math.min(jvms.size(), other.jvms.size()))
            .mapToObj(jvm -> ratios(jvms.get(jvm), other.jvms.get(jvm)))
            .toList());
  }

  private static List<TimedTurn> ratios(List<TimedTurn> top, List<TimedTurn> bottom) {
    return IntStream.range(0, top.size())
        .mapToObj(
            i ->
                new TimedTurn(
                    top.get(i).nanos / bottom.get(i).nanos,
                    Math.max(top.get(i).probe, bottom.get(i).probe)))
        .toList();
  }

  private static List<TimedTurn> undisturbed(List<TimedTurn> turns) {
    double[] probes = turns.stream().mapToDouble(TimedTurn::probe).sorted().toArray();
    double limit =
        Math.max(UNDISTURBED * probes[0], probes[Math.min(FEWEST_TURNS, probes.length) - 1]);
    return turns.stream().filter(turn -> turn.probe <= limit).toList();
  }

  private static double medianOf(List<TimedTurn> turns) {
    return Math.exp(median(turns.stream().map(turn -> Math.log(turn.nanos)).toList()));
  }
}
