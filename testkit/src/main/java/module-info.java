/** A simulated RS-485 line with devices and faults, and a JUnit 5 extension. */
module dev.multidrop.testkit {
  requires transitive dev.multidrop.dcon;
  requires transitive dev.multidrop.modbus;
  requires static org.jspecify;
  requires static org.junit.jupiter.api;

  exports dev.multidrop.testkit;
  exports dev.multidrop.testkit.devices;
  exports dev.multidrop.testkit.junit;
}
