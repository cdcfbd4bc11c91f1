package org.sidestep.suite;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sidestep.InputException;

/**
 * One of some equal parts of a suite's work. The problems of each method on each scenario are cut
 * into units, which are numbered through, method by method, and dealt out in turn.
 *
 * @param index from 0; −1 for the part with no unit
 */
public record Shard(int index, int count) {
  /** All the work. */
  public static final Shard WHOLE = new Shard(0, 1);

  /** The most parts. */
  public static final int MOST = 10_000;

  /** The most problems in a unit. */
  static final int UNIT = 50;

  /** The part that runs nothing, and only gathers what all the others have stored. */
  public static Shard gathering(int count) {
    return new Shard(-1, count);
  }

  /**
   * Reads {@code I/N}.
   *
   * @throws InputException if it is anything else
   */
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text);
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : null;
    if (shard == null || shard.index >= shard.count || shard.count > MOST) {
      throw new InputException(
          "--shard "
              + text
              + ": expected I/N, with N from 1 to "
              + MOST
              + " and I from 0 to N − 1, as in 0/3");
    }
    return shard;
  }

  /**
   * Its part of a comparison, whose unit is a scenario: the methods on one share their number of
   * starts. The part that gathers takes them all.
   *
   * @throws InputException if some part would be empty
   */
  public <T> List<T> part(List<T> scenarios) {
    if (count > scenarios.size()) {
      throw new InputException(
          "outside a suite each shard takes whole scenarios, so there can be at most "
              + scenarios.size()
              + " here, not "
              + count);
    }
    return IntStream.range(0, scenarios.size())
        .filter(i -> index < 0 || i % count == index)
        .mapToObj(scenarios::get)
        .toList();
  }

  /** The part that has a problem, given the number of the first unit of its method and scenario. */
  int owner(long firstUnit, int problem) {
    return (int) ((firstUnit + problem / UNIT) % count);
  }
}
