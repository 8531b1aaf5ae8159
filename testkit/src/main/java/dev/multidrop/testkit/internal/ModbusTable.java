package dev.multidrop.testkit.internal;

import dev.multidrop.core.internal.Check;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One of the four tables of a simulated Modbus device. A bit is a value of 0 or 1. */
public final class ModbusTable {
  /** An address was used that has not been given a value. */
  public static final class NoSuchAddress extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    NoSuchAddress(String message) {
      super(message);
    }
  }

  /** Code of a test that belongs to a run of addresses. */
  private record Hook<T>(int address, int count, T code) {
    boolean touches(int first, int length) {
      return first < address + count && address < first + length;
    }
  }

  private final Map<Integer, Integer> values = new HashMap<>();
  private final List<Hook<Supplier<int[]>>> sources = new ArrayList<>();
  private final List<Hook<Consumer<int[]>>> reactions = new ArrayList<>();
  private final String noun;

  public ModbusTable(String noun) {
    this.noun = noun;
  }

  /** Creates or changes values, and ends any supplier of one of them. */
  public void define(int address, int[] contents) {
    Check.range("address", address, 0, 0x10000 - contents.length);
    sources.removeIf(source -> source.touches(address, contents.length));
    put(address, contents);
  }

  public void fill(int address, int count, int value) {
    int[] contents = new int[Check.range("count", count, 1, 0x10000)];
    Arrays.fill(contents, value);
    define(address, contents);
  }

  public void supply(int address, int count, Supplier<int[]> source) {
    fill(address, count, 0);
    sources.add(new Hook<>(address, count, source));
  }

  public void onWrite(int address, int count, Consumer<int[]> reaction) {
    require(address, Check.range("count", count, 1, 0x10000));
    reactions.add(new Hook<>(address, count, reaction));
  }

  public void require(int address, int count) {
    for (int at = address; at < address + count; at++) {
      if (!values.containsKey(at)) {
        throw new NoSuchAddress(noun + " " + at + " has not been set");
      }
    }
  }

  /** Returns values, having asked each of their suppliers once. */
  public int[] read(int address, int count) {
    require(address, count);
    for (Hook<Supplier<int[]>> source : List.copyOf(sources)) {
      if (source.touches(address, count)) {
        int[] supplied = source.code.get();
        if (supplied.length != source.count) {
          throw new IllegalStateException(
              "the supplier of "
                  + noun
                  + " "
                  + source.address
                  + " gave "
                  + supplied.length
                  + " registers, not "
                  + source.count);
        }
        put(source.address, supplied);
      }
    }
    return stored(address, count);
  }

  /** Stores a master's write and runs its reactions. It is undone if one of them throws. */
  public void write(int address, int[] contents) {
    require(address, contents.length);
    int[] before = stored(address, contents.length);
    put(address, contents);
    try {
      for (Hook<Consumer<int[]>> reaction : List.copyOf(reactions)) {
        if (reaction.touches(address, contents.length)) {
          reaction.code.accept(stored(reaction.address, reaction.count));
        }
      }
    } catch (RuntimeException e) {
      put(address, before);
      throw e;
    }
  }

  private int[] stored(int address, int count) {
    int[] contents = new int[count];
    Arrays.setAll(contents, i -> values.getOrDefault(address + i, 0));
    return contents;
  }

  private void put(int address, int[] contents) {
    for (int i = 0; i < contents.length; i++) {
      values.put(address + i, contents[i]);
    }
  }
}
