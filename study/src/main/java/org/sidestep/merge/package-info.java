/** Adds new results to stored ones, and joins folders of results. */
@NullMarked
package org.sidestep.merge;

import org.jspecify.annotations.NullMarked;
