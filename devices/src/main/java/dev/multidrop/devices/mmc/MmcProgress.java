package dev.multidrop.devices.mmc;

/**
 * Follows a backup or a restore. It is called on the caller's thread, and should return quickly. If
 * it throws, that is logged and the work goes on.
 */
@FunctionalInterface
public interface MmcProgress {
  /**
   * Tells that one more step is done.
   *
   * @param done counts from 1, and reaches {@code total} if all goes well
   * @param total the number of steps, which is the same in every call
   * @param step words for a person, such as {@code channel 3 written}
   */
  void stepDone(int done, int total, String step);
}
