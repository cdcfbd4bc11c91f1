package example;

import java.util.Arrays;
import org.sidestep.control.Status;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpController;
import org.sidestep.scenario.Scenario;

/** Loads a scenario and calls its controller. */
public final class FromScenario {
  private FromScenario() {}

  public static void main(String[] arguments) {
    Scenario scenario = Scenario.shipped("circle"); // or Scenario.load(Path.of("my.toml"))
    DcpController controller = Dcp.controller(scenario.problem(), 15);
    double[] x = {1.2, 2.36};
    double[] u = new double[2];
    Status status = controller.control(x, u);
    if (status != Status.OK) {
      throw new IllegalStateException(status.meaning());
    }
    System.out.println(Arrays.toString(u));
  }
}
