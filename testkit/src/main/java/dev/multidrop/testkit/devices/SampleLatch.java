package dev.multidrop.testkit.devices;

import org.jspecify.annotations.Nullable;

/** What {@code #**} captured, and whether it has been read since. */
final class SampleLatch<T> {
  private @Nullable T sample;
  private boolean unread;

  void capture(T value) {
    sample = value;
    unread = true;
  }

  void clear() {
    sample = null;
    unread = false;
  }

  @Nullable T sample() {
    return sample;
  }

  /** Returns the status digit, which is 1 on the first read only. */
  char takeStatus() {
    char status = unread ? '1' : '0';
    unread = false;
    return status;
  }

  @Override
  public String toString() {
    return sample == null ? "none" : sample + (unread ? " unread" : " read");
  }
}
