package org.sidestep.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns a user's text into a name that is safe in a path or an HTML id. */
public final class SafeNames {
  private static final int LONGEST = 48;
  private static final Pattern PLAIN = Pattern.compile("[a-z0-9][a-z0-9_-]*");
  private static final Pattern WINDOWS_DEVICE = Pattern.compile("con|prn|aux|nul|(com|lpt)\\d");

  private SafeNames() {}

  /**
   * The text itself if it is plain. Anything else is simplified and given a digest, so that names
   * which differ only in case or punctuation stay apart on every file system.
   */
  public static String safe(String text) {
    if (text.length() <= LONGEST
        && PLAIN.matcher(text).matches()
        && !WINDOWS_DEVICE.matcher(text).matches()) {
      return text;
    }
    String simple = text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    simple = simple.substring(0, Math.min(simple.length(), LONGEST)).replaceAll("^-|-$", "");
    return (simple.isEmpty() ? "x" : simple) + "-" + digest(text.getBytes(UTF_8)).substring(0, 6);
  }

  /** The name, or the name with the first number that makes it new. It is added to the set. */
  public static String claim(String name, Set<String> taken) {
    String free = name;
    for (int number = 2; !taken.add(free); number++) {
      free = name + "-" + number;
    }
    return free;
  }

  /** The SHA-256 of some bytes, in hex. */
  public static String digest(byte[] content) {
    return HexFormat.of().formatHex(sha256().digest(content));
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
