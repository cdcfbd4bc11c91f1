package org.sidestep.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that decides a run, beside its start and seed; or all that decides another answer, such as a
 * tuner's. Whatever is stored under an equal key is not worked out again.
 *
 * @param kind what is stored, such as {@code runs} or {@code tuning}
 * @param engine as in {@link RunSettings}
 * @param scenario the {@link Origin#model}
 * @param code as in {@link Origin}
 * @param setting anything else that matters, such as the integrator and the real plant
 */
public record RunKey(
    String kind,
    String engine,
    String scenario,
    String method,
    String code,
    Map<String, String> options,
    Map<String, String> setting) {
  /** The setting that is "false" if one run from a start stands for every seed. */
  public static final String RANDOM = "random";

  private static final int DIGITS = 20;

  /** Puts the maps in order. */
  public RunKey {
    options = new TreeMap<>(options);
    setting = new TreeMap<>(setting);
  }

  /** Its folder in the table: that of the method, and a digest. */
  public String address() {
    return SafeNames.safe(method) + "/" + digest(this);
  }

  static String digest(Object value) {
    try {
      return SafeNames.digest(StoredJson.MAPPER.writeValueAsBytes(value)).substring(0, DIGITS);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
