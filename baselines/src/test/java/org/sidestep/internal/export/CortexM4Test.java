package org.sidestep.internal.export;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.internal.export.CompiledExport.Processor;
import org.sidestep.scenario.Scenario;

/** Exports pass their own vectors on an emulated Cortex-M4, whose doubles are in software. */
class CortexM4Test {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "arm, dcp, DOUBLE, 1e-10",
    "circle, dcp, FLOAT, 1e-3",
    "pocket, dcp-escape, DOUBLE, 1e-10",
    "tracking, clf-cbf-qp, DOUBLE, 1e-8",
    "pillars, cbf-qp, FLOAT, 1e-3"
  })
  void passesItsVectors(String name, String methodName, Precision precision, double tolerance)
      throws Exception {
    Scenario scenario = Scenario.shipped(name);
    Method method =
        Method.installed().stream()
            .filter(one -> one.name().equals(methodName))
            .findFirst()
            .orElseThrow();
    Design plain = scenario.design(method);
    Design design = plain.options().values().containsKey("k") ? plain.with("k", 2) : plain;
    CompiledExport c =
        new CompiledExport(
            folder,
            scenario,
            design,
            CExport.files(scenario, design, precision),
            "-Os",
            Processor.CORTEX_M4);
    Agreement.withVectors(c, tolerance).assertAllBut(0);
  }
}
