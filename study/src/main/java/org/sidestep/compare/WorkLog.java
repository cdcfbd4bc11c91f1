package org.sidestep.compare;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.LongAdder;
import org.sidestep.results.RunKey;

/** Counts what a command works out, and what it finds in the table. Threads may share one. */
public final class WorkLog {
  private final LongAdder made = new LongAdder();
  private final LongAdder reused = new LongAdder();
  private final LongAdder tuned = new LongAdder();
  private final Set<String> reusedPlugins = new ConcurrentSkipListSet<>();

  private final Set<RunKey> added = ConcurrentHashMap.newKeySet();

  /** Whether this command has made runs under a key. Two of its studies may need the same ones. */
  boolean hasMade(RunKey key) {
    return added.contains(key);
  }

  void noteMade(RunKey key, int runs) {
    made.add(runs);
    if (runs > 0) {
      added.add(key);
    }
  }

  void noteReused(RunKey key) {
    reused.increment();
    if (!key.code().isEmpty()) {
      reusedPlugins.add(key.method());
    }
  }

  void noteTuning() {
    tuned.increment();
  }

  /** The number of runs that were made, other than the tuner's. */
  public long made() {
    return made.sum();
  }

  /** The number of runs that were taken from the table. */
  public long reused() {
    return reused.sum();
  }

  /** How often the tuner ran. */
  public long tuned() {
    return tuned.sum();
  }

  /** The plug-ins whose stored runs were taken. */
  public List<String> reusedPlugins() {
    return List.copyOf(reusedPlugins);
  }
}
