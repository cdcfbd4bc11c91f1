/** What a run counts as in shares and ranks. */
@NullMarked
package org.sidestep.internal.verdict;

import org.jspecify.annotations.NullMarked;
