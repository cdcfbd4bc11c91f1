/** Gets the DCP law out of pockets, by following an obstacle's boundary when it stalls. */
@NullMarked
package org.sidestep.escape;

import org.jspecify.annotations.NullMarked;
