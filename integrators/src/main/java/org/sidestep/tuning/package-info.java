/** Chooses the turning gain of a DCP controller. */
@NullMarked
package org.sidestep.tuning;

import org.jspecify.annotations.NullMarked;
