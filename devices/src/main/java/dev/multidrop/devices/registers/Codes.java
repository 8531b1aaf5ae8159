package dev.multidrop.devices.registers;

import dev.multidrop.core.internal.Check;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The codecs of whole numbers that are no quantity: codes, flags and single bits. */
final class Codes {
  private Codes() {}

  static <E> Codec<E> of(Encoding encoding, Map<Integer, E> meanings) {
    Map<Integer, E> sorted = new TreeMap<>(Map.copyOf(meanings));
    Map<Long, E> byBits = new HashMap<>();
    Map<E, Long> byMeaning = new LinkedHashMap<>();
    sorted.forEach(
        (code, meaning) -> {
          long bits =
              encoding.kind() == Encoding.Kind.BCD
                  ? encoding.bitsOf(BigInteger.valueOf(code))
                  : encoding.bitsOfCode("a code", code);
          if (byBits.put(bits, meaning) != null) {
            throw new IllegalArgumentException(
                "code " + code + " is given twice, signed and unsigned");
          }
          byMeaning.putIfAbsent(meaning, bits);
        });
    return new Codec<>(
        stored -> find(byBits, encoding.bitsIn(stored), sorted.keySet()),
        meaning -> encoding.registersOf(find(byMeaning, meaning, byMeaning.keySet())));
  }

  static <E> Codec<Set<E>> flags(Encoding encoding, Map<Integer, E> meanings) {
    Map<E, Long> masks = new LinkedHashMap<>();
    new TreeMap<>(Map.copyOf(meanings))
        .forEach((bit, flag) -> masks.merge(flag, mask(encoding, bit), (a, b) -> a | b));
    return new Codec<>(
        stored -> raised(masks, encoding.bitsIn(stored)),
        flags -> encoding.registersOf(flags.stream().mapToLong(flag -> bitOf(flag, masks)).sum()),
        encoding.registersOf(masks.values().stream().mapToLong(Long::longValue).sum()),
        null);
  }

  private static <E> long bitOf(E flag, Map<E, Long> masks) {
    long mask = find(masks, flag, masks.keySet());
    if (Long.bitCount(mask) > 1) {
      throw new IllegalArgumentException(
          flag + " stands for several bits, so it does not say which to set");
    }
    return mask;
  }

  private static <E> Set<E> raised(Map<E, Long> masks, long bits) {
    Set<E> raised = new LinkedHashSet<>();
    masks.forEach(
        (flag, mask) -> {
          if ((bits & mask) != 0) {
            raised.add(flag);
          }
        });
    return Collections.unmodifiableSet(raised);
  }

  static Codec<Boolean> bit(Encoding encoding, int bit) {
    long mask = mask(encoding, bit);
    return new Codec<>(
        stored -> (encoding.bitsIn(stored) & mask) != 0,
        on -> encoding.registersOf(on ? mask : 0),
        encoding.registersOf(mask),
        null);
  }

  private static long mask(Encoding encoding, int bit) {
    return 1L << Check.range("bit", bit, 0, encoding.width() - 1);
  }

  private static <K, V> V find(Map<K, V> table, K key, Set<?> known) {
    V found = table.get(key);
    if (found == null) {
      throw new IllegalArgumentException(key + " is none of " + known);
    }
    return found;
  }
}
