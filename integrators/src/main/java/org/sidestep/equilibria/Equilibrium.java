package org.sidestep.equilibria;

import java.util.Arrays;
import java.util.List;

/** A state at which a closed loop is at rest, or a connected continuum of them. Immutable. */
public final class Equilibrium {
  private final double[] state;
  private final double[] memory;
  private final Location location;
  private final Stability stability;
  private final List<Eigenvalue> eigenvalues;
  private final List<double[]> samples;

  Equilibrium(
      double[] state,
      double[] memory,
      Location location,
      Stability stability,
      List<Eigenvalue> eigenvalues,
      List<double[]> samples) {
    this.state = state;
    this.memory = memory;
    this.location = location;
    this.stability = stability;
    this.eigenvalues = eigenvalues;
    this.samples = samples;
  }

  /** The plant's state. Of a continuum, a point that attracts if any does. */
  public double[] state() {
    return state.clone();
  }

  /** The controller's own states there; empty if it has none. */
  public double[] memory() {
    return memory.clone();
  }

  /** Where it lies. */
  public Location location() {
    return location;
  }

  /** Its stability, at {@link #state}. A goal with free states is judged as a set. */
  public Stability stability() {
    return stability;
  }

  /**
   * The eigenvalues at {@link #state}, the greatest real part first. Empty where the closed loop is
   * not differentiable, as it seldom is at the goal; stability is then found from nearby runs.
   */
  public List<Eigenvalue> eigenvalues() {
    return eigenvalues;
  }

  /** Whether it is a curve or a larger set of states. */
  public boolean isContinuum() {
    return samples.size() > 1;
  }

  /** States spread over a continuum, or the one state of an isolated equilibrium. */
  public List<double[]> samples() {
    return samples.stream().map(double[]::clone).toList();
  }

  @Override
  public String toString() {
    return location.label()
        + " "
        + stability.label()
        + (isContinuum() ? " continuum through " : " at ")
        + Arrays.toString(state);
  }
}
