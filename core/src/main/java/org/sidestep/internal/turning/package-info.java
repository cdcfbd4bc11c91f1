/** Chooses and evaluates w_p, the direction in which the DCP controller turns. */
@NullMarked
package org.sidestep.internal.turning;

import org.jspecify.annotations.NullMarked;
