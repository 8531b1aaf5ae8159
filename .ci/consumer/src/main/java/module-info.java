/** Needs nothing but the two libraries: no JUnit, and no JSpecify. */
module consumer {
  requires dev.multidrop.devices;
  requires dev.multidrop.testkit;
}
