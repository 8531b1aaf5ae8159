package dev.multidrop.examples.check;

import java.util.List;
import java.util.Locale;

/**
 * What one device shows about one assumption.
 *
 * @param detail what was seen, as a sentence
 * @param exchanges the bytes that show it
 */
record Finding(
    Assumption assumption, Result result, String device, String detail, List<String> exchanges) {
  /** In rising order of weight: one contradiction outweighs any number of confirmations. */
  enum Result {
    UNTESTED,
    CONFIRMED,
    CONTRADICTED;

    static Result of(boolean holds) {
      return holds ? CONFIRMED : CONTRADICTED;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
