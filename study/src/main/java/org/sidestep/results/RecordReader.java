package org.sidestep.results;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.results.metric.Metrics;

/**
 * Reads a stored record as its JSON goes by. Every field must be present, except those that are
 * {@link Added}, and none may be or hold null unless it is {@link Nullable}.
 */
final class RecordReader extends JsonDeserializer<Object> {
  /**
   * Once this field is true, the runs in the rest of its record are passed over if the table has
   * them.
   */
  static final String RUNS_IN_TABLE = "runs_in_table";

  /** An attribute of a reader: the {@link RunTable} beside its file. */
  static final String TABLE = "table";

  /**
   * One field of the JSON.
   *
   * @param absent its value if it is absent; null if it must be there
   */
  private record JsonField(String name, JavaType type, boolean nullable, @Nullable String absent) {}

  /** Whether each component is {@link ByMetric}. */
  private final boolean[] spread;

  private final Constructor<?> constructor;
  private final List<JsonField> fields = new ArrayList<>();
  private final Map<String, Integer> places = new HashMap<>();

  /** Jackson would make the reader of a list anew each time. */
  private final Map<String, JsonDeserializer<Object>> readers = new ConcurrentHashMap<>();

  RecordReader(Class<?> type, DeserializationConfig config) {
    RecordComponent[] components = type.getRecordComponents();
    for (RecordComponent component : components) {
      JavaType own = config.getTypeFactory().constructType(component.getGenericType());
      ByMetric byMetric = component.getAnnotation(ByMetric.class);
      Added added = component.getAnnotation(Added.class);
      if (byMetric == null) {
        fields.add(
            new JsonField(
                PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName()),
                own,
                component.getAnnotatedType().isAnnotationPresent(Nullable.class),
                added == null ? null : added.value()));
      } else {
        for (String name : Metrics.names(Metrics.ALL)) {
          fields.add(
              new JsonField(
                  name,
                  own.getContentType(),
                  false,
                  List.of(byMetric.required()).contains(name) ? null : byMetric.absent()));
        }
      }
    }
    fields.forEach(field -> places.put(field.name(), places.size()));
    spread = new boolean[components.length];
    for (int i = 0; i < components.length; i++) {
      spread[i] = components[i].isAnnotationPresent(ByMetric.class);
    }
    try {
      constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every record has this constructor", e);
    }
  }

  @Override
  public boolean isCachable() {
    return true;
  }

  @Override
  public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
    if (!json.isExpectedStartObjectToken()) {
      throw JsonMappingException.from(json, "it is not an object");
    }
    @Nullable Object[] values = new @Nullable Object[fields.size()];
    BitSet present = new BitSet();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      Integer place = places.get(name);
      if (place == null) {
        json.skipChildren();
        continue;
      }
      present.set(place);
      if (name.equals("runs")
          && context.getAttribute(RUNS_IN_TABLE) instanceof RunTable table
          && Arrays.stream(values)
              .anyMatch(
                  value ->
                      value instanceof Origin origin
                          && RunTable.isAddress(origin.rows())
                          && table.has(origin.rows()))) {
        json.skipChildren();
        values[place] = List.of();
      } else {
        values[place] = read(fields.get(place), json, context);
      }
      if (name.equals(RUNS_IN_TABLE) && Boolean.TRUE.equals(values[place])) {
        context.setAttribute(RUNS_IN_TABLE, context.getAttribute(TABLE));
      }
    }
    if (places.containsKey(RUNS_IN_TABLE)) {
      context.setAttribute(RUNS_IN_TABLE, false);
    }
    for (int i = present.nextClearBit(0); i < values.length; i = present.nextClearBit(i + 1)) {
      JsonField field = fields.get(i);
      if (field.absent() == null) {
        throw JsonMappingException.from(json, "'" + field.name() + "' is missing");
      }
      values[i] = StoredJson.MAPPER.readValue(field.absent().replace('\'', '"'), field.type());
    }
    try {
      return constructor.newInstance(arguments(values));
    } catch (ReflectiveOperationException e) {
      throw JsonMappingException.from(json, PluginGuard.describe(e), e);
    }
  }

  private @Nullable Object read(JsonField field, JsonParser json, DeserializationContext context)
      throws IOException {
    try {
      JsonDeserializer<Object> reader = readers.get(field.name());
      if (reader == null) {
        reader = context.findRootValueDeserializer(field.type());
        readers.put(field.name(), reader);
      }
      Object value = json.hasToken(JsonToken.VALUE_NULL) ? null : reader.deserialize(json, context);
      if (value != null || !field.nullable()) {
        requireNoNull(value, json);
      }
      return value;
    } catch (JsonMappingException e) {
      throw JsonMappingException.wrapWithPath(e, Record.class, field.name());
    }
  }

  private static void requireNoNull(@Nullable Object value, JsonParser json)
      throws JsonMappingException {
    if (value == null) {
      throw JsonMappingException.from(json, "it is null");
    }
    if (value instanceof Map<?, ?> map) {
      requireNoNull(new ArrayList<>(map.values()), json);
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        try {
          requireNoNull(list.get(i), json);
        } catch (JsonMappingException e) {
          throw JsonMappingException.wrapWithPath(e, list, i);
        }
      }
    }
  }

  private @Nullable Object[] arguments(@Nullable Object[] values) {
    @Nullable Object[] arguments = new @Nullable Object[spread.length];
    int next = 0;
    for (int i = 0; i < spread.length; i++) {
      int end = next + (spread[i] ? Metrics.ALL.size() : 1);
      arguments[i] = spread[i] ? List.of(Arrays.copyOfRange(values, next, end)) : values[next];
      next = end;
    }
    return arguments;
  }
}
