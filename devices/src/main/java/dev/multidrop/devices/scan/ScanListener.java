package dev.multidrop.devices.scan;

/** Follows a scan. It runs on the scanning thread, and may call {@link BusScan#cancel()}. */
public interface ScanListener {
  /**
   * Is called after each probe: one address, in one protocol and checksum setting, at one baud
   * rate.
   *
   * @param done probes so far
   * @param total probes in the whole scan
   */
  default void onProgress(int done, int total) {}

  /**
   * Is called for each device as it is found.
   *
   * @param device the device
   */
  default void onFound(FoundDevice device) {}
}
