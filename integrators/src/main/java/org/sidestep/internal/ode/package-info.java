/** The explicit, implicit and fixed schemes for one step, and the path within it. */
@NullMarked
package org.sidestep.internal.ode;

import org.jspecify.annotations.NullMarked;
