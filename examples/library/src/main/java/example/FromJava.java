package example;

import java.util.Arrays;
import org.sidestep.control.Status;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpController;
import org.sidestep.model.Box;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/** Writes the model of {@code circle} in plain Java, and uses the controller as a safety filter. */
public final class FromJava {
  private FromJava() {}

  private static final class Circle implements Model {
    @Override
    public int states() {
      return 2;
    }

    @Override
    public int inputs() {
      return 2;
    }

    @Override
    public void drift(double[] x, double[] f) {
      f[0] = x[0];
      f[1] = x[1];
    }

    @Override
    public void inputMatrix(double[] x, double[][] g) {
      g[0][0] = 1;
      g[0][1] = 0;
      g[1][0] = 0;
      g[1][1] = 1;
    }

    @Override
    public double lyapunov(double[] x, double[] gradient) {
      gradient[0] = 6 * x[0];
      gradient[1] = x[1];
      return (6 * x[0] * x[0] + x[1] * x[1]) / 2;
    }

    @Override
    public void barriers(double[] x, double[] h, double[][] gradients) {
      h[0] = x[0] * x[0] + (x[1] - 4) * (x[1] - 4) - 4;
      gradients[0][0] = 2 * x[0];
      gradients[0][1] = 2 * (x[1] - 4);
    }
  }

  public static void main(String[] arguments) {
    Problem problem = Problem.of(new Circle(), Box.centred(2, 10));
    DcpController controller = Dcp.controller(problem, 2);
    double[] desired = {1, -10};
    double[] u = new double[2];
    Status status = controller.filter(new double[] {0, 6}, desired, u);
    System.out.println(status + " " + Arrays.toString(u));
  }
}
