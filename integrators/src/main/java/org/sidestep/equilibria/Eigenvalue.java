package org.sidestep.equilibria;

/** An eigenvalue of the closed loop's Jacobian, in units of 1/time. Immutable. */
public record Eigenvalue(double real, double imaginary) {}
