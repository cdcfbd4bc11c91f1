/** Emits source code from expressions, and compiles the Java with Janino. */
@NullMarked
package org.sidestep.internal.compile;

import org.jspecify.annotations.NullMarked;
