/** The contract between a control method and whatever runs it. */
@NullMarked
package org.sidestep.control;

import org.jspecify.annotations.NullMarked;
