package dev.multidrop.devices;

import dev.multidrop.core.BusException;
import java.util.Optional;

/**
 * A module that holds a sample when it hears {@code #**}, and so can take part in a {@link
 * SynchronizedSample}. Mock this interface in tests, but do not implement it: it may gain methods.
 *
 * @param <T> what the module samples
 */
public interface SampleSource<T> extends DconModule {
  /**
   * Reads the held sample with {@code $AA4}, which marks it as read and is never sent twice. The
   * sample is from the last {@code #**} that the module heard, however long ago that was; {@link
   * SynchronizedSample#take} makes sure of a new one.
   *
   * @return the sample; empty if there is none, or it has been read before
   * @throws BusException if an exchange fails
   */
  Optional<T> takeHeldSample() throws BusException;
}
