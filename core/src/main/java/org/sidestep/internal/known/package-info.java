/** What Sidestep's own methods tell the simulator about where their laws can change. */
@NullMarked
package org.sidestep.internal.known;

import org.jspecify.annotations.NullMarked;
