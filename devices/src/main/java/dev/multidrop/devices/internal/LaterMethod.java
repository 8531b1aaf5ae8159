package dev.multidrop.devices.internal;

/** Lets an interface gain a method without breaking a class that was written before it had one. */
public final class LaterMethod {
  private LaterMethod() {}

  /** Returns the error for such a class. The library's own all override the method. */
  public static UnsupportedOperationException missingIn(Object implementation, String method) {
    return new UnsupportedOperationException(
        implementation.getClass().getName()
            + " does not implement "
            + method
            + ", which its interface has gained");
  }
}
