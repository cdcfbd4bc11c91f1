package org.sidestep.control;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.form.Adaptable;
import org.sidestep.internal.form.InputChange;
import org.sidestep.model.Problem;

/**
 * A controller of the standard form, in the states and inputs of the problem as it was stated, and
 * with any {@link InputCorrection}. For one thread; a call allocates nothing.
 *
 * <p>It has the methods of every kind of controller. A subclass for each kind declares the
 * interfaces that the adapted one has.
 */
class ControllerAdapter implements Controller {
  private final Controller law;
  private final InputChange change;
  private final @Nullable InputCorrection correction;
  private final double[] desired;

  private ControllerAdapter(Controller law, Design design) {
    this.law = law;
    Problem problem = design.problem();
    change = InputChange.of(problem);
    correction = design.isCorrected() ? new InputCorrection(design) : null;
    desired = new double[problem.model().inputs()];
  }

  static Controller of(Controller law, Design design) {
    if (law instanceof Adaptable own && !design.isCorrected()) {
      return (Controller) own.adaptedTo(design.problem());
    }
    boolean filters = law instanceof SafetyFilter;
    if (law instanceof DynamicController) {
      return filters ? new DynamicFilterAdapter(law, design) : new DynamicAdapter(law, design);
    }
    if (law instanceof SwitchingController) {
      return filters ? new SwitchingFilterAdapter(law, design) : new SwitchingAdapter(law, design);
    }
    return filters ? new FilterAdapter(law, design) : new ControllerAdapter(law, design);
  }

  /** Turns what the law wrote into the caller's input. */
  private Status deliver(double[] state, Status status, double[] u) {
    if (status == Status.OK) {
      change.toUser(u, u);
    } else {
      change.leastInput(u);
    }
    return correction == null ? status : correction.apply(status, state, change, u);
  }

  @Override
  public Status control(double[] x, double[] u) {
    double[] state = change.state(x);
    return deliver(state, change.update(state) ? law.control(state, u) : Status.NOT_FINITE, u);
  }

  @Override
  public Status control(double t, double[] x, double[] u) {
    double[] state = change.state(t, x);
    return deliver(state, change.update(state) ? law.control(t, state, u) : Status.NOT_FINITE, u);
  }

  @Override
  public void startRun(double hold) {
    if (correction != null) {
      correction.startRun(hold);
    }
    law.startRun(hold);
  }

  @Override
  public boolean hasMemory() {
    return law.hasMemory();
  }

  public Status filter(double[] x, double[] wanted, double[] u) {
    return filterAt(change.state(x), wanted, u);
  }

  public Status filter(double t, double[] x, double[] wanted, double[] u) {
    return filterAt(change.state(t, x), wanted, u);
  }

  private Status filterAt(double[] state, double[] wanted, double[] u) {
    boolean finite = change.update(state);
    change.toStandard(wanted, desired);
    return deliver(
        state, finite ? ((SafetyFilter) law).filter(state, desired, u) : Status.NOT_FINITE, u);
  }

  public int memorySize() {
    return ((DynamicController) law).memorySize();
  }

  public Status control(double[] x, double[] memory, double[] u, double[] memoryRate) {
    return controlAt(change.state(x), memory, u, memoryRate);
  }

  public Status control(double t, double[] x, double[] memory, double[] u, double[] memoryRate) {
    return controlAt(change.state(t, x), memory, u, memoryRate);
  }

  private Status controlAt(double[] state, double[] memory, double[] u, double[] memoryRate) {
    return deliver(
        state,
        change.update(state)
            ? ((DynamicController) law).control(state, memory, u, memoryRate)
            : Status.NOT_FINITE,
        u);
  }

  public void reset() {
    ((SwitchingController) law).reset();
  }

  public int mode() {
    return ((SwitchingController) law).mode();
  }

  public double guard(double[] x) {
    return ((SwitchingController) law).guard(change.state(x));
  }

  public void switchMode(double[] x) {
    ((SwitchingController) law).switchMode(change.state(x));
  }

  public Status controlInMode(double[] x, double[] u) {
    double[] state = change.state(x);
    return deliver(
        state,
        change.update(state)
            ? ((SwitchingController) law).controlInMode(state, u)
            : Status.NOT_FINITE,
        u);
  }

  private static final class FilterAdapter extends ControllerAdapter implements SafetyFilter {
    FilterAdapter(Controller law, Design design) {
      super(law, design);
    }
  }

  private static final class DynamicAdapter extends ControllerAdapter implements DynamicController {
    DynamicAdapter(Controller law, Design design) {
      super(law, design);
    }
  }

  private static final class DynamicFilterAdapter extends ControllerAdapter
      implements DynamicController, SafetyFilter {
    DynamicFilterAdapter(Controller law, Design design) {
      super(law, design);
    }
  }

  private static final class SwitchingAdapter extends ControllerAdapter
      implements SwitchingController {
    SwitchingAdapter(Controller law, Design design) {
      super(law, design);
    }
  }

  private static final class SwitchingFilterAdapter extends ControllerAdapter
      implements SwitchingController, SafetyFilter {
    SwitchingFilterAdapter(Controller law, Design design) {
      super(law, design);
    }
  }
}
