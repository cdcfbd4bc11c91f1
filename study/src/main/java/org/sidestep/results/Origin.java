package org.sidestep.results;

import java.util.Map;

/**
 * What a variant's runs were made from, by which a later command knows whether they still hold.
 * Every field is empty in older results.
 *
 * @param model the fingerprint of the scenario, without changes to its real plant
 * @param code a digest of the plug-in; empty for any other method
 * @param settings the options that were given on the command line
 * @param tunedOn the id of the scenario on which it was tuned, if a suite's scenarios share one
 * @param rows in a suite, the address of its runs in the {@link RunTable}; empty if it has none
 * @param command the shell command that made them
 */
public record Origin(
    String model,
    String code,
    Map<String, String> settings,
    String tunedOn,
    String rows,
    String command) {}
