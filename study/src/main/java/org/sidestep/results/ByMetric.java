package org.sidestep.results;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a list with an entry for each of {@link Metrics#ALL}. In JSON, each entry is a field of the
 * record itself, under its metric's name.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@interface ByMetric {
  /** The metrics that every release has stored. */
  String[] required();

  /** The entry for any other that is absent, as in {@link Added}. */
  String absent();
}
