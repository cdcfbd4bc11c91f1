package org.sidestep.internal.kernel;

/** A controller that tries a {@link FusedLaw} before anything else. */
public interface FusedController {
  /** That law, which may be {@link FusedLaw#NONE}. */
  FusedLaw fusedLaw();
}
