/** States each rival of DCP as a quadratic program, and solves it. */
@NullMarked
package org.sidestep.baselines;

import org.jspecify.annotations.NullMarked;
