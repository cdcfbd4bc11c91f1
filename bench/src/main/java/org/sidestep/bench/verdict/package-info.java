/** Draws conclusions from timings, with their uncertainty. */
@NullMarked
package org.sidestep.bench.verdict;

import org.jspecify.annotations.NullMarked;
