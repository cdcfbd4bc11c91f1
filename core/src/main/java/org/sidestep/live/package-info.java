/** Controllers that are given parameters and obstacles between calls. */
@NullMarked
package org.sidestep.live;

import org.jspecify.annotations.NullMarked;
