package dev.multidrop.examples.cli;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Suggests what a mistyped word was meant to be. */
public final class Typos {
  private Typos() {}

  /** Returns the message for a command line that does not parse. */
  public static String explain(ParameterException error) {
    CommandLine command = error.getCommandLine();
    String message = error.getMessage();
    // A mistyped option is the cause, where the parser sees only that another is missing.
    List<String> unmatched =
        error instanceof UnmatchedArgumentException unknown
            ? unknown.getUnmatched()
            : command.getUnmatchedArguments();
    if (!unmatched.isEmpty()) {
      String word = unmatched.get(0).replaceFirst("=.*", "");
      if (word.startsWith("-")) {
        Set<String> options = command.getCommandSpec().optionsMap().keySet();
        message = "Unknown option '" + word + "'." + suggestion(word, options);
      } else if (!command.getSubcommands().isEmpty()) {
        Set<String> commands = command.getSubcommands().keySet();
        message = "Unknown command '" + word + "'." + suggestion(word, commands);
      }
    }
    return String.format("%s%nTry: %s --help", message, command.getCommandSpec().qualifiedName());
  }

  /** Returns the choice that a word names, in any letter case, or refuses it with a suggestion. */
  public static <T> T choose(String what, String word, Map<String, T> choices) {
    for (Map.Entry<String, T> choice : choices.entrySet()) {
      if (choice.getKey().equalsIgnoreCase(word)) {
        return choice.getValue();
      }
    }
    Set<String> words = choices.keySet();
    throw new IllegalArgumentException(
        String.format(
            "%s is one of %s; not '%s'.%s",
            what, String.join(", ", words), word, suggestion(word, words)));
  }

  /** Returns values by their names, in their order. */
  public static <T> Map<String, T> named(Collection<T> values, Function<T, String> name) {
    Map<String, T> choices = new LinkedHashMap<>();
    values.forEach(value -> choices.put(name.apply(value), value));
    return choices;
  }

  private static String suggestion(String word, Collection<String> known) {
    String typed = bare(word);
    Map<Integer, List<String>> byDistance = new TreeMap<>();
    for (String candidate : known) {
      String meant = bare(candidate);
      int distance = distance(typed, meant);
      if (typed.length() >= 3 && meant.contains(typed)) {
        distance = Math.min(distance, 1);
      }
      if (distance <= Math.min(typed.length(), meant.length()) / 3) {
        byDistance.computeIfAbsent(distance, key -> new ArrayList<>()).add(candidate);
      }
    }
    return byDistance.values().stream()
        .findFirst()
        .map(nearest -> " Did you mean " + String.join(" or ", nearest) + "?")
        .orElse("");
  }

  private static String bare(String word) {
    return word.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
  }

  /** Counts the letters to add, drop, change or swap with a neighbour. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
