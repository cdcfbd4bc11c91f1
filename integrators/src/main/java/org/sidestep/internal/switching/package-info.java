/**
 * Where a closed loop jumps, has a kink or changes over a short distance: finds those places along
 * a step, and gives Filippov's field on a surface that both sides point at.
 */
@NullMarked
package org.sidestep.internal.switching;

import org.jspecify.annotations.NullMarked;
