/** Plans a benchmark run, carries it out, and stores what it found. */
@NullMarked
package org.sidestep.bench;

import org.jspecify.annotations.NullMarked;
