package org.sidestep.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sidestep.results.StoredVectors;

/** A JSON object for standard output, in which a number that is not finite is null. */
final class JsonDocument {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .addModule(
              new SimpleModule()
                  .addSerializer(Double.class, new FiniteOrNull())
                  .addSerializer(double.class, new FiniteOrNull()))
          .build();

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  JsonDocument put(String name, @Nullable Object value) {
    fields.put(name, value instanceof double[] vector ? StoredVectors.list(vector) : value);
    return this;
  }

  JsonDocument putAll(JsonDocument other) {
    fields.putAll(other.fields);
    return this;
  }

  JsonDocument putAll(Map<String, Object> others) {
    fields.putAll(others);
    return this;
  }

  @com.fasterxml.jackson.annotation.JsonValue
  Map<String, @Nullable Object> fields() {
    return fields;
  }

  static void write(Object document, PrintStream out) {
    try {
      JSON.writeValue(out, document);
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class FiniteOrNull extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      if (Double.isFinite(value)) {
        json.writeNumber(value + 0.0); // −0 becomes 0
      } else {
        json.writeNull();
      }
    }
  }
}
