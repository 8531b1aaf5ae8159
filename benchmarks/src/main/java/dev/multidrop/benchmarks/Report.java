package dev.multidrop.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints Markdown tables a row at a time. */
final class Report {
  private Report() {}

  static void table(String title, List<String> headings) {
    System.out.println("\n## " + title + "\n");
    row(headings);
    System.out.println("|---".repeat(headings.size()) + "|");
  }

  static void row(List<?> cells) {
    System.out.println(
        cells.stream().map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String number(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
