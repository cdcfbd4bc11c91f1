package org.sidestep.results;

import java.util.List;

/**
 * What all the runs of a comparison share, beside their scenario and their integrator. Every field
 * is empty in older results.
 *
 * @param engine a digest of the code of Sidestep that made them
 * @param seeds those with which each start is run on the real plant; just 0 if nothing is random
 * @param plan the other flags that change them
 */
public record RunSettings(String engine, List<Long> seeds, String plan) {}
