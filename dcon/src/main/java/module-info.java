/** The DCON ASCII protocol: codec, typed commands and client. Knows no model. */
module dev.multidrop.dcon {
  requires transitive dev.multidrop.core;
  requires static org.jspecify;

  exports dev.multidrop.dcon;
}
