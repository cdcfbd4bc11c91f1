/** Finds where a closed loop comes to rest, and whether it stays there. */
@NullMarked
package org.sidestep.equilibria;

import org.jspecify.annotations.NullMarked;
