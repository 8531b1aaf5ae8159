package dev.multidrop.testkit.devices;

import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The DCON commands for identity and configuration, which every EX-9000 module has. */
final class Ex9000Commands {
  private final SimulatedEx9000 module;
  private final Ex9000Settings settings;

  String name;
  String firmware;
  boolean hasModbus = true;
  boolean wasReset = true;
  Set<Dialect> dialects = Set.of();

  Ex9000Commands(SimulatedEx9000 module, Ex9000Settings settings, String name, String firmware) {
    this.module = module;
    this.settings = settings;
    this.name = name;
    this.firmware = firmware;
  }

  /** Returns the reply's text, or null if the command is none of these. */
  @Nullable String answer(DconRequest request) {
    if (request.is("$2")) {
      return readConfiguration(request);
    }
    if (request.is("%hhhhhhhh")) {
      return writeConfiguration(request);
    }
    if (request.is("$5")) {
      String status = wasReset ? "1" : "0";
      wasReset = false;
      return request.done(status);
    }
    if (request.is("$F")) {
      return request.done(firmware);
    }
    if (request.is("$M")) {
      return request.done(name);
    }
    if (request.command().startsWith("~O") && request.command().length() > 2) {
      return writeName(request);
    }
    if (hasModbus && request.is("$P")) {
      String supported = dialects.contains(Dialect.SHORT_PROTOCOL_REPLY) ? "" : "1";
      return request.done(supported + (settings.storesModbus() ? "1" : "0"));
    }
    return hasModbus && request.is("$Ph") ? writeProtocol(request) : null;
  }

  private String readConfiguration(DconRequest request) {
    DconConfiguration stored = settings.configuration(module.typeCode());
    boolean hidden = dialects.contains(Dialect.INIT_REPLY_FROM_00);
    return "!"
        + (hidden ? request.address() : DconCodec.hex(stored.address()))
        + DconCodec.hex(stored.typeCode())
        + DconCodec.hex(stored.baudCode())
        + DconCodec.hex(stored.formatCode());
  }

  private String writeConfiguration(DconRequest request) {
    int address = request.pair(1);
    int type = request.pair(3);
    int baud = request.pair(5);
    int format = request.pair(7);
    if (!settings.allows(baud, format) || !module.accepts(type, format)) {
      return request.refused();
    }
    settings.store(address, baud, format);
    module.storeType(type);
    return "!" + DconCodec.hex(address);
  }

  private String writeName(DconRequest request) {
    String wanted = request.command().substring(2);
    if (wanted.length() > module.longestName()) {
      return request.refused();
    }
    name = wanted;
    return request.done();
  }

  private String writeProtocol(DconRequest request) {
    if (request.digit(2) > 1 || !settings.isInitMode()) {
      return request.refused();
    }
    settings.storeProtocol(request.digit(2) == 1);
    return request.done();
  }

  @Override
  public String toString() {
    return String.join(
        ", ",
        "name=\"" + name + '"',
        "firmware=\"" + firmware + '"',
        "hasModbus=" + hasModbus,
        "resetFlag=" + wasReset);
  }
}
