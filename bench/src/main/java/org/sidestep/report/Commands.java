package org.sidestep.report;

import org.sidestep.results.Results;

/** The commands that fill the parts of a report for which there are no results. */
final class Commands {
  private final Results results;

  Commands(Results results) {
    this.results = results;
  }

  String compare() {
    return "sidestep compare SCENARIO… --out DIR";
  }

  String verify() {
    return "sidestep verify SCENARIO… --out DIR";
  }

  String bench() {
    return "sidestep bench --quick --out DIR";
  }
}
