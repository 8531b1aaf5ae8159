package dev.multidrop.devices.scan;

import org.jspecify.annotations.Nullable;

/** What a device's replies say about it. */
record Identity(
    @Nullable Model model,
    @Nullable String name,
    @Nullable String firmware,
    String remark,
    boolean garbled) {
  static final Identity GARBLED =
      new Identity(null, null, null, "garbled replies; likely two devices on this address", true);

  static Identity of(Model model) {
    return new Identity(model, null, null, "", false);
  }

  static Identity unknown(String why) {
    return new Identity(null, null, null, why, false);
  }

  Identity named(@Nullable String name, @Nullable String firmware) {
    return new Identity(model, name, firmware, remark, garbled);
  }

  Identity remarking(String more) {
    return new Identity(
        model, name, firmware, remark.isEmpty() ? more : remark + "; " + more, garbled);
  }
}
