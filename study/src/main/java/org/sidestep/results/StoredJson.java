package org.sidestep.results;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;

/**
 * Writes and reads stored records as JSON, which is compressed if the file's name ends in {@code
 * .gz}. NaN and the infinities are strings, since JSON has no such numbers.
 */
final class StoredJson {
  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .addModule(records())
          .build();

  private static final int BUFFER = 1 << 14;

  /** Most of a row is digits, on which a slower level gains little. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, BUFFER);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private StoredJson() {}

  private static SimpleModule records() {
    SimpleModule module = new SimpleModule();
    module.setDeserializers(
        new SimpleDeserializers() {
          private static final long serialVersionUID = 1;

          @Override
          public @Nullable JsonDeserializer<?> findBeanDeserializer(
              JavaType type, DeserializationConfig config, BeanDescription description) {
            return type.isRecordType() ? new RecordReader(type.getRawClass(), config) : null;
          }
        });
    return module;
  }

  /** Replaces a file in one step. */
  static void write(Path file, Record value) throws IOException {
    AtomicFiles.write(
        file,
        raw -> {
          try (OutputStream out = isCompressed(file) ? new QuickGzip(raw) : raw) {
            MAPPER.writeValue(out, value);
            out.write('\n');
          }
        });
  }

  /**
   * Reads a file whose field {@code format} gives the version of its layout.
   *
   * @param remedy what to do if it is damaged
   * @throws InputException if it is damaged, or in a newer format
   */
  static <T extends Record> T read(Path file, int newest, Class<T> type, String remedy)
      throws IOException {
    try {
      int format = format(file);
      if (format < 1) {
        throw damaged(file, "it has no format number", remedy);
      }
      if (format > newest) {
        throw new InputException(
            file
                + " is in format "
                + format
                + ", and this version of Sidestep reads up to format "
                + newest
                + "; use a newer Sidestep, or another folder");
      }
      try (InputStream in = open(file)) {
        return MAPPER
            .readerFor(type)
            .withAttribute(RecordReader.TABLE, new RunTable(file.resolveSibling("")))
            .readValue(in);
      }
    } catch (JsonProcessingException e) {
      throw damaged(file, cause(e), remedy);
    } catch (ZipException | EOFException | CharConversionException e) {
      throw damaged(file, Objects.requireNonNullElse(e.getMessage(), "it ends too soon"), remedy);
    }
  }

  static InputException damaged(Path file, String cause, String remedy) {
    return new InputException(
        file + " is damaged, or was not written by Sidestep (" + cause + "); " + remedy);
  }

  private static int format(Path file) throws IOException {
    try (JsonParser json = MAPPER.createParser(open(file))) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          if (json.nextToken() == JsonToken.VALUE_NUMBER_INT && name.equals("format")) {
            return json.getIntValue();
          }
          json.skipChildren();
        }
      }
      return 0;
    }
  }

  private static String cause(JsonProcessingException failure) {
    StringBuilder path = new StringBuilder();
    if (failure instanceof JsonMappingException mapping) {
      mapping
          .getPath()
          .forEach(
              step ->
                  path.append(
                      step.getFieldName() == null
                          ? "[" + step.getIndex() + "]"
                          : "." + step.getFieldName()));
    }
    return (path.isEmpty() ? "" : path.substring(1) + ": ")
        + String.valueOf(failure.getOriginalMessage()).split(" \\(|;|\n", 2)[0];
  }

  private static InputStream open(Path file) throws IOException {
    return isCompressed(file)
        ? new GZIPInputStream(new ByteArrayInputStream(Files.readAllBytes(file)), BUFFER)
        : Files.newInputStream(file);
  }

  private static boolean isCompressed(Path file) {
    return file.toString().endsWith(".gz");
  }
}
