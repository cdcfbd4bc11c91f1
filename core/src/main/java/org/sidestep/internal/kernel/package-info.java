/** The shapes that generated code takes, free of any knowledge of formulas. */
@NullMarked
package org.sidestep.internal.kernel;

import org.jspecify.annotations.NullMarked;
