package org.sidestep.report.svg;

import java.util.List;

/** The rectangle in which a plot's data lies, with its ticks and labels around it. */
final class PlotFrame {
  private static final double RIGHT = 12;

  private static final double TICK = 4;

  private final Axis x;
  private final Axis y;
  private final int outerWidth;
  private final double left;
  private final double top;
  private final double bottom;
  private final double width;
  private final double height;
  private final List<Axis.Tick> xTicks;
  private final List<Axis.Tick> yTicks;

  /** With equal scales the data may be less high than asked, or narrower than the room. */
  PlotFrame(Axis x, Axis y, int outerWidth, double dataHeight, boolean equal, boolean titled) {
    this.x = x;
    this.y = y;
    this.outerWidth = outerWidth;
    double aspect = y.range().length() / x.range().length();
    double spacing = outerWidth > 400 ? 48 : 36;
    double likelyHeight = equal ? Math.min(dataHeight, (outerWidth - 56) * aspect) : dataHeight;
    yTicks = y.ticks(likelyHeight / (0.8 * spacing));
    boolean bare = x.label().isEmpty() && y.label().isEmpty();
    double labels =
        Math.max(outerWidth > 400 ? 34 : 24, Math.min(widest(yTicks), 0.45 * outerWidth));
    left = bare ? 1 : Math.ceil(labels + (y.label().isEmpty() ? 10 : 26));
    top = titled ? 24 : 8;
    bottom = bare ? 2 : 40;
    double room = outerWidth - left - RIGHT;
    width = equal ? Math.min(room, dataHeight / aspect) : room;
    height = equal ? width * aspect : dataHeight;
    List<Axis.Tick> first = x.ticks(width / spacing);
    boolean crowded = (widest(first) + 12) * first.size() > width;
    xTicks = crowded ? x.ticks(width / (widest(first) + 24)) : first;
  }

  double width() {
    return width;
  }

  int outerWidth() {
    return outerWidth;
  }

  double height() {
    return height;
  }

  int outerHeight() {
    return (int) Math.ceil(top + height + bottom);
  }

  /** A point of the data as fractions of the two axes. */
  PlotPoint fraction(PlotPoint data) {
    return new PlotPoint(x.fraction(data.x()), y.fraction(data.y()));
  }

  PlotPoint pixel(PlotPoint fraction) {
    return new PlotPoint(left + fraction.x() * width, top + (1 - fraction.y()) * height);
  }

  String grid() {
    StringBuilder path = new StringBuilder();
    for (Axis.Tick tick : xTicks) {
      path.append(Svg.path(List.of(onX(tick, 0), onX(tick, 1))));
    }
    for (Axis.Tick tick : yTicks) {
      path.append(Svg.path(List.of(onY(tick, 0), onY(tick, 1))));
    }
    return Pen.solid("#e6e6e6", 0.8).draw(path.toString(), "none");
  }

  String axes(String title, String remark) {
    StringBuilder lines = new StringBuilder("M" + Svg.pixels(new PlotPoint(left, top)));
    lines.append("h" + Svg.pixels(width) + "v" + Svg.pixels(height) + "H" + Svg.pixels(left) + "z");
    StringBuilder text = new StringBuilder("<g " + Svg.anchor("middle") + ">");
    for (Axis.Tick tick : xTicks) {
      PlotPoint at = onX(tick, 0);
      lines.append("M" + Svg.pixels(at) + "v" + Svg.pixels(TICK));
      double centre = Math.min(at.x(), outerWidth - 1 - Svg.width(tick.text()) / 2);
      text.append(Svg.text(centre, at.y() + 17, "", tick.text()));
    }
    if (!x.label().isEmpty()) {
      text.append(Svg.text(left + width / 2, top + height + 35, "", Svg.fit(x.label(), width)));
    }
    if (!y.label().isEmpty()) {
      String label = Svg.fit(y.label(), height + 2 * top);
      text.append(Svg.text(-top - height / 2, 13, "transform=\"rotate(-90)\"", label));
    }
    text.append("</g><g " + Svg.anchor("end") + ">");
    for (Axis.Tick tick : yTicks) {
      PlotPoint at = onY(tick, 0);
      lines.append("M" + Svg.pixels(at) + "h" + Svg.pixels(-TICK));
      text.append(Svg.text(at.x() - 7, at.y() + 4.5, "", Svg.fit(tick.text(), left - 8)));
    }
    if (!remark.isEmpty()) {
      // It ends with the frame, unless the frame is too narrow for it and the title.
      double needed = Svg.titleWidth(title) + 8 + Svg.width(remark);
      text.append(
          Svg.text(
              Math.min(outerWidth - RIGHT, left + Math.max(width, needed)), top - 7, "", remark));
    }
    text.append("</g>");
    if (!title.isEmpty()) {
      double room = outerWidth - RIGHT - left - Svg.width(remark);
      text.append(Svg.title(left, top - 7, title, room));
    }
    return Pen.solid("#555555", 1).draw(lines.toString(), "none") + text;
  }

  private PlotPoint onX(Axis.Tick tick, double up) {
    return pixel(new PlotPoint(x.fraction(tick.value()), up));
  }

  private PlotPoint onY(Axis.Tick tick, double across) {
    return pixel(new PlotPoint(across, y.fraction(tick.value())));
  }

  private static double widest(List<Axis.Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> Svg.width(tick.text())).max().orElse(0);
  }
}
