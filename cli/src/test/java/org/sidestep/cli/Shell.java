package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Runs a command in this process, as a user would type it. */
record Shell(int status, String out, String err) {
  private static final ObjectMapper STRICT =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** The line is split at spaces. Each further word, such as a path, is passed whole. */
  static Shell run(String line, Object... more) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] words =
        Stream.concat(Arrays.stream(line.split(" ", -1)), Arrays.stream(more).map(Object::toString))
            .toArray(String[]::new);
    int status =
        Main.run(
            new Console(
                new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false),
            words);
    return new Shell(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  Shell expect(int expected) {
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }

  /** Standard output of a command that succeeded, which must be one JSON document. */
  JsonNode json() {
    return expect(0).document();
  }

  JsonNode document() {
    return parse(out);
  }

  /** The message of a command that was refused. */
  String refusal() {
    assertThat(expect(2).out).isEmpty();
    return err;
  }

  static JsonNode parse(String json) {
    try {
      return STRICT.readTree(json);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not one JSON document: " + json, e);
    }
  }

  static JsonNode reference(String scenario) throws IOException {
    return STRICT.readTree(Shell.class.getResourceAsStream("/reference/" + scenario + ".json"));
  }

  static List<CSVRecord> csv(Path file) throws IOException {
    try (CSVParser parser =
        CSVParser.parse(Files.readString(file), CSVFormat.DEFAULT.builder().setHeader().get())) {
      return parser.getRecords();
    }
  }

  static void assumePython() {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(":", -1))
            .anyMatch(place -> Files.isExecutable(Path.of(place, "python3"))),
        "python3 is not installed");
  }
}
