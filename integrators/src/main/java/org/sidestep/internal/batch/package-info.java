/** Work on many threads, with its results in order. */
@NullMarked
package org.sidestep.internal.batch;

import org.jspecify.annotations.NullMarked;
