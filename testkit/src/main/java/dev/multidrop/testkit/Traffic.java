package dev.multidrop.testkit;

import dev.multidrop.core.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a simulated line has carried, as an immutable record to assert on or to print. */
public final class Traffic {
  private static final int MOST_LINES_SHOWN = 200;

  /** Who put bytes on the line. */
  public enum Direction {
    /** The master. */
    REQUEST,
    /** The device that was asked. */
    REPLY,
    /** Someone else. */
    STRAY
  }

  /**
   * One frame.
   *
   * @param time since the line was created: when a request began, or when other bytes ended
   * @param direction who sent it
   * @param bytes as they were on the line, with any damage and junk
   * @param faults on a request, the faults that struck its exchange; otherwise empty
   */
  public record Entry(Duration time, Direction direction, Bytes bytes, String faults) {
    /** {@return one line of a transcript} */
    @Override
    public String toString() {
      String arrow =
          switch (direction) {
            case REQUEST -> "->";
            case REPLY -> "<-";
            case STRAY -> "<?";
          };
      return String.format(Locale.ROOT, "%12.3f ms %s %s", time.toNanos() / 1e6, arrow, bytes)
          + (faults.isEmpty() ? "" : "  [" + faults + "]");
    }
  }

  private final List<Entry> entries;

  Traffic(List<Entry> entries) {
    this.entries = entries;
  }

  /** {@return every frame, each request followed by what came of it} */
  public List<Entry> entries() {
    return entries;
  }

  /** {@return the frames that the master sent} */
  public List<Bytes> requests() {
    return sentBy(Direction.REQUEST);
  }

  /** {@return the frames that devices answered with} */
  public List<Bytes> replies() {
    return sentBy(Direction.REPLY);
  }

  private List<Bytes> sentBy(Direction direction) {
    return entries.stream()
        .filter(entry -> entry.direction() == direction)
        .map(Entry::bytes)
        .toList();
  }

  /** {@return a transcript of the last 200 frames, one per line} */
  @Override
  public String toString() {
    int hidden = Math.max(0, entries.size() - MOST_LINES_SHOWN);
    String lines =
        entries.stream().skip(hidden).map(Entry::toString).collect(Collectors.joining("\n"));
    return entries.isEmpty()
        ? "(no traffic)"
        : (hidden == 0 ? "" : "(" + hidden + " earlier frames)\n") + lines;
  }
}
