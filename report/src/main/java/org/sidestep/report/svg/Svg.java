package org.sidestep.report.svg;

import java.util.List;
import org.sidestep.report.text.Xml;

/** Writes SVG coordinates, paths and text. */
final class Svg {
  static final double FONT_SIZE = 13;

  /** Attributes rather than CSS, which some of the programs that papers are made with ignore. */
  static final String DEFAULTS =
      "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" font-size=\"13\""
          + " fill=\"#222222\" fill-rule=\"evenodd\" stroke-linejoin=\"round\"";

  /** Bold text against {@link #width}: in Helvetica, and in DejaVu Sans, which may replace it. */
  private static final double BOLD = 1.08;

  private static final double WIDEST_BOLD = 1.35;

  private Svg() {}

  /** A length to a tenth of a pixel. */
  static String pixels(double value) {
    long tenths = Math.round(Math.abs(value) * 10);
    return (value < 0 && tenths > 0 ? "-" : "")
        + tenths / 10
        + (tenths % 10 == 0 ? "" : "." + tenths % 10);
  }

  static String pixels(PlotPoint point) {
    return pixels(point.x()) + " " + pixels(point.y());
  }

  static String path(List<PlotPoint> points) {
    StringBuilder out = new StringBuilder();
    for (PlotPoint point : points) {
      out.append(out.isEmpty() ? "M" : " ").append(pixels(point));
    }
    return out.toString();
  }

  static String text(double x, double y, String attributes, String text) {
    return ("<text x=\"" + pixels(x) + "\" y=\"" + pixels(y) + "\"")
        + (attributes.isEmpty() ? "" : " " + attributes)
        + (">" + Xml.escape(text) + "</text>");
  }

  static String moved(double x, double y, String body) {
    return "<g transform=\"translate(" + pixels(new PlotPoint(x, y)) + ")\">" + body + "</g>\n";
  }

  static String anchor(String anchor) {
    return "text-anchor=\"" + anchor + "\"";
  }

  /** An estimate of the width of text, on the generous side, since the reader picks the font. */
  static double width(String text) {
    return FONT_SIZE * text.codePoints().mapToDouble(Svg::ems).sum();
  }

  static double titleWidth(String title) {
    return BOLD * width(title);
  }

  /** A bold title within some room. Its length is fixed if it would not fit in a wide font. */
  static String title(double x, double y, String title, double room) {
    String shown = fit(title, room / BOLD);
    String length =
        WIDEST_BOLD * width(shown) <= room
            ? ""
            : " textLength=\"" + Math.round(width(shown)) + "\" lengthAdjust=\"spacingAndGlyphs\"";
    return text(x, y, "font-weight=\"bold\"" + length, shown);
  }

  /** The text, cut short with an ellipsis if it is wider than the room. */
  static String fit(String text, double room) {
    if (width(text) <= room) {
      return text;
    }
    StringBuilder kept = new StringBuilder();
    double used = FONT_SIZE;
    for (int c : text.codePoints().toArray()) {
      used += FONT_SIZE * ems(c);
      if (used > room) {
        break;
      }
      kept.appendCodePoint(c);
    }
    return kept + "…";
  }

  private static double ems(int c) {
    if (c >= 0x2E80 || "mwMW%@".indexOf(c) >= 0) {
      return c >= 0x2E80 ? 1 : 0.9;
    }
    if (" .,:;()-fijlrt'⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(c) >= 0) {
      return 0.35;
    }
    return Character.isUpperCase(c) ? 0.72 : 0.57;
  }
}
