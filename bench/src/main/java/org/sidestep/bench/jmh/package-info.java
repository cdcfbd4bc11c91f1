/** Holds the code that JMH times, which runs in a JVM of its own. */
@NullMarked
package org.sidestep.bench.jmh;

import org.jspecify.annotations.NullMarked;
