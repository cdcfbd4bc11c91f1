/** Reads the text of a formula into a syntax tree. */
@NullMarked
package org.sidestep.internal.formula;

import org.jspecify.annotations.NullMarked;
