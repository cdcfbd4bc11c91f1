/** What is measured on each run. Every output takes it from {@link Metrics#ALL}. */
@NullMarked
package org.sidestep.results.metric;

import org.jspecify.annotations.NullMarked;
