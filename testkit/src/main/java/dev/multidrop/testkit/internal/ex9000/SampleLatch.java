package dev.multidrop.testkit.internal.ex9000;

import org.jspecify.annotations.Nullable;

/** What {@code #**} captured, and whether it has been read since. */
public final class SampleLatch<T> {
  private @Nullable T sample;
  private boolean unread;

  public void capture(T value) {
    sample = value;
    unread = true;
  }

  public void clear() {
    sample = null;
    unread = false;
  }

  public @Nullable T sample() {
    return sample;
  }

  /** Returns the status digit, which is 1 on the first read only. */
  public char takeStatus() {
    char status = unread ? '1' : '0';
    unread = false;
    return status;
  }

  @Override
  public String toString() {
    return sample == null ? "none" : sample + (unread ? " unread" : " read");
  }
}
