/** Runs a closed loop from one start, and says how it ended and what it cost. */
@NullMarked
package org.sidestep.simulation;

import org.jspecify.annotations.NullMarked;
