/** Runs a closed loop from many starts, on all cores, and counts the outcomes. */
@NullMarked
package org.sidestep.sweep;

import org.jspecify.annotations.NullMarked;
