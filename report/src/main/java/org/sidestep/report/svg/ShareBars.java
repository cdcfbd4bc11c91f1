package org.sidestep.report.svg;

import java.util.ArrayList;
import java.util.List;

/** A bar from 0 to 100% for each method, which also serves as the legend. One thread builds it. */
public final class ShareBars {
  /** The colour of the share that was unsafe, which no method has. */
  public static final String UNSAFE = "#FF1F1F";

  private static final int ROW = 18;
  private static final int BAR = 11;
  private static final int FIGURE_WIDTH = 50;

  private final String title;
  private final int width;
  private final double left;
  private final double length;
  private final StringBuilder body = new StringBuilder();
  private final List<String> spoken = new ArrayList<>();

  /** Bars under a title, with room for the given labels. */
  public ShareBars(String title, int width, List<String> labels) {
    this.title = title;
    this.width = width;
    double longest = labels.stream().mapToDouble(Svg::width).max().orElse(0);
    left = LegendEntry.WIDTH + 12 + Math.min(longest, 0.36 * width);
    length = width - left - FIGURE_WIDTH - 4;
    body.append(Svg.title(0, 15, title, width));
  }

  /**
   * Adds a bar.
   *
   * @param share from 0 to 1, drawn from the left in the method's colour
   * @param unsafe from 0 to 1, drawn from the right as an outline with a stroke through it
   * @param interval round the share; a single point if there is none
   */
  public void add(Series series, double share, double unsafe, AxisRange interval, String figure) {
    Pen plain = Pen.solid(Pen.INK, 0);
    String marks =
        plain.draw(bar(0, 1), "#e9ecef") + plain.draw(bar(0, share), series.pen().colour());
    if (unsafe > 0) {
      double from = 1 - Math.max(unsafe, 2 / length); // one run in a thousand must still show
      marks += Pen.solid(UNSAFE, 1.4).draw(bar(from, 1) + stroke(from), "#fff");
    }
    if (interval.length() > 0) {
      String line = "M" + at(interval.low()) + " 4v6m0-3H" + at(interval.high()) + "m0-3v6";
      marks += Pen.solid("#fff", 3).draw(line, "none") + Pen.solid(Pen.INK, 1).draw(line, "none");
    }
    row(series, marks + Svg.text(width - 4, 11.5, Svg.anchor("end"), figure), figure);
  }

  /** Writes a few words in the empty part of the last bar, beyond a share, if they fit. */
  public void remark(Series series, double share, double unsafe, String words) {
    if (0.85 * Svg.width(words) + 6 < (1 - share - unsafe) * length) {
      String style =
          Svg.anchor("end")
              + " font-size=\"11\" fill=\"#525b66\" class=\""
              + series.cssClass()
              + "\"";
      body.append(Svg.text(left + (1 - unsafe) * length - 3, top() - ROW + 11, style, words));
    }
  }

  /** Adds a row with a few words in place of a bar. */
  public void add(Series series, String note) {
    String text = Svg.fit(note, width - left);
    row(series, Svg.text(left, 11.5, "font-style=\"italic\" fill=\"#69727d\"", text), note);
  }

  /** The entry that explains the unsafe part of a bar. */
  public static LegendEntry unsafeEntry() {
    return new LegendEntry(
        "share that is unsafe",
        Pen.solid(UNSAFE, 1.4).draw("M12 1.5h17v11h-17zl17 11", "#fff"),
        "");
  }

  /** The finished bars. */
  public Panel panel() {
    String description = title + ": " + String.join(", ", spoken);
    return new Panel(description, "", width, top() + 2, body.toString());
  }

  private void row(Series series, String marks, String words) {
    double x = LegendEntry.WIDTH + 6;
    String label = Svg.text(x, 11.5, "", Svg.fit(series.label(), left - x - 5));
    String row = Svg.moved(0, top(), series.legendEntry().sample() + label + marks);
    body.append("<g class=\"" + series.cssClass() + "\">" + row + "</g>");
    spoken.add(series.label() + " " + words);
  }

  private int top() {
    return 24 + ROW * spoken.size();
  }

  private String bar(double from, double to) {
    return "M" + at(from) + " 1.5H" + at(to) + "v" + BAR + "H" + at(from) + "z";
  }

  private String stroke(double from) {
    return "M" + at(from) + " 1.5L" + at(1) + " " + (1.5 + BAR);
  }

  private String at(double share) {
    return Svg.pixels(left + share * length);
  }
}
