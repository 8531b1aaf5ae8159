package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true to the code. */
class DocsTest {
  private static final Path ROOT = Path.of("..");

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(path -> path.toString().endsWith(ending)).toList();
    }
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of(ROOT.resolve("README.md")), files(ROOT.resolve("docs"), ".md").stream());
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s+", " ").strip();
  }

  private static List<String> matches(Path page, String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void everyJavaBlockIsCompiledSomewhere() throws IOException {
    StringBuilder sources = new StringBuilder();
    for (String module : List.of("devices", "examples", "testkit")) {
      for (Path source : files(ROOT.resolve(module).resolve("src"), ".java")) {
        sources.append(squeezed(Files.readString(source)));
      }
    }
    List<String> blocks = new ArrayList<>();
    for (Path page : pages().toList()) {
      blocks.addAll(matches(page, "(?s)```java\\R(.*?)```"));
    }

    for (String module : List.of("core", "dcon", "modbus", "devices", "testkit")) {
      for (Path source : files(ROOT.resolve(module).resolve("src/main"), ".java")) {
        matches(source, "(?s)<pre>\\{@code(.*?)\\}</pre>")
            .forEach(block -> blocks.add(block.replaceAll("(?m)^ *\\*", "")));
      }
    }

    assertThat(blocks).isNotEmpty().allMatch(block -> sources.indexOf(squeezed(block)) >= 0);
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (String link : matches(page, "\\]\\((?!https?:)([^)]+)\\)")) {
      int hash = link.indexOf('#');
      Path target =
          hash == 0 ? page : page.resolveSibling(hash < 0 ? link : link.substring(0, hash));
      assertThat(target).exists();
      if (hash >= 0) {
        assertThat(matches(target, "(?m)^#+ (.*)"))
            .map(
                heading ->
                    heading
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^a-z0-9 -]", "")
                        .replace(' ', '-'))
            .contains(link.substring(hash + 1));
      }
    }
  }
}
