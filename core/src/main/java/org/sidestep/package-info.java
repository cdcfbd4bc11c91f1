/** What every package shares: the report of a user's mistake. */
@NullMarked
package org.sidestep;

import org.jspecify.annotations.NullMarked;
