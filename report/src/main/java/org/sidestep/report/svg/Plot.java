package org.sidestep.report.svg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;

/**
 * Marks on a pair of axes, later ones on top. Whatever falls outside the axes or is not finite is
 * left out. One thread builds a plot.
 */
public final class Plot {
  /** The width of a panel that stands alone. */
  public static final int LARGE = 520;

  /** The width of a panel that stands two in a row. */
  public static final int MEDIUM = 460;

  /** The width of a panel that stands three in a row, or one to a phone's screen. */
  public static final int SMALL = 330;

  private static final double TOLERANCE = 0.12;

  private final String title;
  private final Axis x;
  private final Axis y;
  private final PlotFrame frame;
  private final Layer marks = new Layer();
  private final Layer markers = new Layer();
  private String remark = "";

  private Plot(String title, Axis x, Axis y, int width, double dataHeight, boolean equal) {
    this.title = title;
    this.x = x;
    this.y = y;
    frame = new PlotFrame(x, y, width, dataHeight, equal, !title.isEmpty());
  }

  /** A plot of the given outer width, whose data has the given height. The title may be empty. */
  public static Plot of(String title, Axis x, Axis y, int width, double dataHeight) {
    return new Plot(title, x, y, width, dataHeight, false);
  }

  /** A plot on which a unit is as long on one linear axis as on the other, up to some height. */
  public static Plot equalScale(String title, Axis x, Axis y, int width, double greatestHeight) {
    return new Plot(title, x, y, width, greatestHeight, true);
  }

  /** Draws frames for the page to play. In a frame, only lines, areas, dots and markers move. */
  public Plot animate(int frames, IntConsumer drawFrame) {
    for (int i = 0; i < frames; i++) {
      marks.beginFrame(i, frames);
      markers.beginFrame(i, frames);
      drawFrame.accept(i);
    }
    marks.endFrames();
    markers.endFrames();
    return this;
  }

  /** Draws a faint line at each tick. */
  public Plot grid() {
    marks.add(frame.grid());
    return this;
  }

  /** Sets a few words opposite the title. */
  public Plot remark(String text) {
    remark = text;
    return this;
  }

  /** Draws a line through points. */
  public Plot line(List<PlotPoint> points, Pen pen) {
    return lines(List.of(points), pen);
  }

  /** Draws several lines with one pen. */
  public Plot lines(List<List<PlotPoint>> lines, Pen pen) {
    StringBuilder path = new StringBuilder();
    for (List<PlotPoint> line : lines) {
      for (List<PlotPoint> part : Polylines.clip(line.stream().map(frame::fraction).toList())) {
        path.append(Svg.path(Polylines.thin(part.stream().map(frame::pixel).toList(), TOLERANCE)));
      }
    }
    marks.add(path.toString(), pen, "none");
    return this;
  }

  /** Draws a line through points, and a dot on each. */
  public Plot dotted(List<PlotPoint> points, Pen pen) {
    points.forEach(point -> marker(point, Marker.DOT, pen));
    return line(points, pen);
  }

  /** Draws a staircase from a point to the right edge, which rises by one step at each x. */
  public Plot steps(PlotPoint from, double[] at, double step, Pen pen) {
    List<PlotPoint> points = new ArrayList<>(List.of(from));
    double level = from.y();
    for (double next : DoubleStream.of(at).sorted().toArray()) {
      points.add(new PlotPoint(next, level));
      level += step;
      points.add(new PlotPoint(next, level));
    }
    points.add(new PlotPoint(x.range().high(), level));
    return line(points, pen);
  }

  /** Draws a line across the plot at a value of x. */
  public Plot vertical(double at, Pen pen) {
    return line(
        List.of(new PlotPoint(at, y.range().low()), new PlotPoint(at, y.range().high())), pen);
  }

  /** Draws a line across the plot at a value of y. */
  public Plot horizontal(double at, Pen pen) {
    return line(
        List.of(new PlotPoint(x.range().low(), at), new PlotPoint(x.range().high(), at)), pen);
  }

  /** Fills and outlines closed curves by the even-odd rule. Their corners are kept in the frame. */
  public Plot area(List<List<PlotPoint>> loops, String fill, Pen pen) {
    StringBuilder path = new StringBuilder();
    for (List<PlotPoint> loop : loops) {
      List<PlotPoint> pixels = loop.stream().map(this::nearestPixel).toList();
      path.append(Svg.path(Polylines.thin(pixels, TOLERANCE))).append('z');
    }
    marks.add(path.toString(), pen, fill);
    return this;
  }

  /** Fills cells of a map. Their edges are not smoothed, which would leave seams between them. */
  public Plot cells(List<List<PlotPoint>> rectangles, String fill) {
    marks.add("<g shape-rendering=\"crispEdges\">");
    // Neighbours can round a shared edge differently, so a thin outline closes the gap.
    area(rectangles, fill, Pen.solid(fill, 0.2));
    marks.add("</g>");
    return this;
  }

  /** The corners of a rectangle, for {@link #area}. */
  public static List<PlotPoint> rectangle(AxisRange across, AxisRange up) {
    return List.of(
        new PlotPoint(across.low(), up.low()),
        new PlotPoint(across.high(), up.low()),
        new PlotPoint(across.high(), up.high()),
        new PlotPoint(across.low(), up.high()));
  }

  /** Draws a disc as wide as the pen at each point, in fewer bytes than markers take. */
  public Plot dots(List<PlotPoint> points, Pen pen) {
    StringBuilder path = new StringBuilder();
    for (PlotPoint point : points) {
      if (shows(point)) {
        path.append('M').append(Svg.pixels(nearestPixel(point))).append("h.1z"); // two round joins
      }
    }
    markers.add(path.toString(), pen.withDash(""), "none");
    return this;
  }

  /** Draws a circle round each point. Its radius is in the units of the horizontal axis. */
  public Plot circles(List<PlotPoint> centres, double radius, Pen pen) {
    // Rounded first, since an arc bulges if its chord is written as less than two radii.
    double r = Math.rint(10 * radius / x.range().length() * frame.width()) / 10;
    String arc = "a" + Svg.pixels(new PlotPoint(r, r)) + " 0 1 0 ";
    String circle = arc + Svg.pixels(2 * r) + " 0" + arc + Svg.pixels(-2 * r) + " 0";
    StringBuilder path = new StringBuilder();
    for (PlotPoint centre : centres) {
      if (shows(centre)) {
        PlotPoint pixel = nearestPixel(centre);
        path.append('M').append(Svg.pixels(new PlotPoint(pixel.x() - r, pixel.y()))).append(circle);
      }
    }
    markers.add(path.toString(), pen.withDash(""), "none");
    return this;
  }

  /** Draws a marker, above all lines and areas. */
  public Plot marker(PlotPoint at, Marker marker, Pen pen) {
    if (shows(at)) {
      marker.draw(nearestPixel(at), pen, markers);
    }
    return this;
  }

  /** Draws an error bar with a cap at each end. An end off the axes stops at the frame. */
  public Plot errorBar(PlotPoint from, PlotPoint to, Pen pen) {
    if (from.isFinite() && to.isFinite() && !from.equals(to)) {
      String cap = from.y() == to.y() ? "m0-4v8m0-4" : "m-4 0h8m-4 0";
      String path =
          "M" + Svg.pixels(nearestPixel(from)) + cap + "L" + Svg.pixels(nearestPixel(to)) + cap;
      marks.add(pen.withDash("").withWidth(1.2).draw(path, "none"));
    }
    return this;
  }

  /**
   * Writes beside a point, on the side away from another, which may be the same. If there is no
   * room on that side, it writes beyond the other point.
   */
  public Plot label(PlotPoint at, PlotPoint other, String text, String cssClass) {
    PlotPoint pixel = nearestPixel(at);
    double far = nearestPixel(other).x();
    double length = Svg.width(text) + 8;
    boolean right =
        pixel.x() >= far
            ? pixel.x() + length < frame.pixel(new PlotPoint(1, 0)).x()
            : pixel.x() - length < frame.pixel(new PlotPoint(0, 0)).x();
    double start = right ? Math.max(pixel.x(), far) + 8 : Math.min(pixel.x(), far) - 8;
    String attributes = Svg.anchor(right ? "start" : "end") + " class=\"" + cssClass + "\"";
    markers.add(Svg.text(start, pixel.y() + 4.5, attributes, text));
    return this;
  }

  /** The height of the frame in which the data lies. */
  public double dataHeight() {
    return frame.height();
  }

  /** The width or the height in pixels that some points cover, whichever is greater. */
  public double extent(List<PlotPoint> points) {
    List<PlotPoint> pixels = points.stream().map(this::nearestPixel).toList();
    return Math.max(
        AxisRange.of(pixels.stream().mapToDouble(PlotPoint::x)).length(),
        AxisRange.of(pixels.stream().mapToDouble(PlotPoint::y)).length());
  }

  /** Whether a point lies within the axes. */
  public boolean shows(PlotPoint point) {
    PlotPoint fraction = frame.fraction(point);
    return Math.abs(fraction.x() - 0.5) <= 0.500001 && Math.abs(fraction.y() - 0.5) <= 0.500001;
  }

  /** The finished plot. */
  public Panel panel() {
    return panel("");
  }

  /** The finished plot, which the page hides with whatever else has the cssClass. */
  public Panel panel(String cssClass) {
    String axes = y.label().isEmpty() ? x.label() : y.label() + " against " + x.label();
    return new Panel(
        title.isEmpty() ? axes : title + ": " + axes,
        cssClass,
        frame.outerWidth(),
        frame.outerHeight(),
        marks.elements() + frame.axes(title, remark) + markers.elements());
  }

  private PlotPoint nearestPixel(PlotPoint data) {
    PlotPoint fraction = frame.fraction(data);
    return frame.pixel(new PlotPoint(clamp(fraction.x()), clamp(fraction.y())));
  }

  /** NaN is a negative value on a logarithmic axis, so it goes to the low end. */
  private static double clamp(double fraction) {
    return fraction > 0 ? Math.min(1, fraction) : 0;
  }
}
