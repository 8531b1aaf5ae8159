package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one {@link MappedDevice#readAll()} found: for each point its value, or the reason why it
 * could not be read. Immutable.
 */
public final class PointValues {
  /** Each point's value, or its {@link BusException}. */
  private final Map<Point<?>, Object> outcomes;

  PointValues(Map<Point<?>, Object> outcomes) {
    this.outcomes = outcomes;
  }

  /** {@return no values} Add some with {@link #with}, to make the answer of a mock. */
  public static PointValues empty() {
    return new PointValues(Map.of());
  }

  /**
   * {@return these values, with one added or replaced}
   *
   * @param point the point
   * @param value its value
   * @param <T> the type of the value
   */
  public <T> PointValues with(Point<T> point, T value) {
    return withOutcome(point, requireNonNull(value, "value"));
  }

  /**
   * {@return these values, with a point that could not be read}
   *
   * @param point the point
   * @param failure the reason
   */
  public PointValues withFailure(Point<?> point, BusException failure) {
    return withOutcome(point, requireNonNull(failure, "failure"));
  }

  private PointValues withOutcome(Point<?> point, Object outcome) {
    Map<Point<?>, Object> more = new LinkedHashMap<>(outcomes);
    more.put(requireNonNull(point, "point"), outcome);
    return new PointValues(more);
  }

  /**
   * {@return a point's value} A {@link Reading} that could not be read has the quality {@link
   * Quality#UNREADABLE}, and {@link #failure} tells why.
   *
   * @param point one that was asked for
   * @param <T> the type of its value
   * @throws UncheckedIOException if a point of any other type could not be read; the cause is its
   *     {@link #failure}
   */
  @SuppressWarnings("unchecked") // Only a point's own codec, or with(), makes its value.
  public <T> T get(Point<T> point) {
    Object outcome = outcome(point);
    if (!(outcome instanceof BusException failure)) {
      return (T) outcome;
    }
    T unreadable = point.codec.unreadable();
    if (unreadable == null) {
      throw new UncheckedIOException(
          point + " could not be read. " + failure.getMessage(), failure);
    }
    return unreadable;
  }

  /**
   * {@return why a point could not be read; empty if it was read}
   *
   * @param point one that was asked for
   */
  public Optional<BusException> failure(Point<?> point) {
    return outcome(point) instanceof BusException failure ? Optional.of(failure) : Optional.empty();
  }

  /** {@return the points that were asked for, in the order of their map} */
  public List<Point<?>> points() {
    return List.copyOf(outcomes.keySet());
  }

  private Object outcome(Point<?> point) {
    Object outcome = outcomes.get(requireNonNull(point, "point"));
    if (outcome == null) {
      throw new IllegalArgumentException(
          point
              + " is not among the points that were read. Use the same Point object as in RegisterMap.of");
    }
    return outcome;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PointValues that && outcomes.equals(that.outcomes);
  }

  @Override
  public int hashCode() {
    return outcomes.hashCode();
  }

  /** {@return every point with its value or failure, in no promised format} */
  @Override
  public String toString() {
    return outcomes.toString();
  }
}
