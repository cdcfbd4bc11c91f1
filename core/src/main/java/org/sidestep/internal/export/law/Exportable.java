package org.sidestep.internal.export.law;

import java.util.Optional;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.internal.known.KnownLaw;
import org.sidestep.model.Problem;

/** A method whose controller can be written as C. */
public interface Exportable extends Method, KnownLaw {
  /** The law that {@link #controller} runs. Internal: it may change in any release. */
  ExportedLaw exportedLaw(Problem problem, Options options);

  /** The method to export where this one does not apply. Internal, as {@link #exportedLaw} is. */
  default Optional<Method> exportFallback() {
    return Optional.empty();
  }
}
