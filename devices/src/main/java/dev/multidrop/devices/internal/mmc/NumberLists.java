package dev.multidrop.devices.internal.mmc;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** Names sets of channels or alarms in messages. */
final class NumberLists {
  private NumberLists() {}

  /** Returns text such as "channels 1-8, 12", "alarm 3" or "no channel". */
  static String of(String noun, Collection<Integer> numbers) {
    List<String> runs = new ArrayList<>();
    for (int first : new TreeSet<>(numbers)) {
      if (!numbers.contains(first - 1)) {
        int last = first;
        while (numbers.contains(last + 1)) {
          last++;
        }
        runs.add(first + (last == first ? "" : "-" + last));
      }
    }
    return runs.isEmpty()
        ? "no " + noun
        : noun + (numbers.size() == 1 ? " " : "s ") + String.join(", ", runs);
  }
}
