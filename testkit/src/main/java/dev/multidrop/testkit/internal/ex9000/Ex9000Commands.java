package dev.multidrop.testkit.internal.ex9000;

import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconConfiguration;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import org.jspecify.annotations.Nullable;

/** The DCON commands for identity and configuration, which every EX-9000 module has. */
public final class Ex9000Commands {
  /** The module that the commands act on. */
  public interface Target {
    boolean speaks(Dialect dialect);

    DconConfiguration configuration();

    /** Stores a configuration, and returns false if the module refuses it. */
    boolean configure(DconConfiguration wanted);

    boolean confirmsFromOldAddress();

    boolean storesModbus();

    /** Stores the protocol, and returns false if the module refuses to. */
    boolean storeProtocol(boolean modbus);

    int longestName();
  }

  private final Target module;

  public String name;
  public String firmware;
  public boolean hasModbus = true;
  public boolean wasReset = true;

  public Ex9000Commands(Target module, String name, String firmware) {
    this.module = module;
    this.name = name;
    this.firmware = firmware;
  }

  /** Returns the reply's text, or null if the command is none of these. */
  public @Nullable String answer(DconRequest request) {
    if (request.is("$2")) {
      return readConfiguration(request);
    }
    if (request.is("%hhhhhhhh")) {
      return writeConfiguration(request);
    }
    if (request.is("$5")) {
      return takeResetFlag(request);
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
      String supported = module.speaks(Dialect.SHORT_PROTOCOL_REPLY) ? "" : "1";
      return request.done(supported + (module.storesModbus() ? "1" : "0"));
    }
    return hasModbus && request.is("$Ph") ? writeProtocol(request) : null;
  }

  private @Nullable String takeResetFlag(DconRequest request) {
    if (module.speaks(Dialect.RESET_FLAG_UNANSWERED)) {
      return null;
    }
    if (module.speaks(Dialect.RESET_FLAG_REFUSED)) {
      return request.refused();
    }
    String status = wasReset ? "1" : "0";
    wasReset = false;
    return request.done(status);
  }

  private String readConfiguration(DconRequest request) {
    DconConfiguration stored = module.configuration();
    boolean hidden = module.speaks(Dialect.INIT_REPLY_FROM_00);
    return "!"
        + (hidden ? request.address() : DconCodec.hex(stored.address()))
        + DconCodec.hex(stored.typeCode())
        + DconCodec.hex(stored.baudCode())
        + DconCodec.hex(stored.formatCode());
  }

  private String writeConfiguration(DconRequest request) {
    DconConfiguration wanted =
        new DconConfiguration(request.pair(1), request.pair(3), request.pair(5), request.pair(7));
    if (!module.configure(wanted)) {
      return request.refused();
    }
    return (module.confirmsFromOldAddress() ? request : request.answeredFrom(wanted.address()))
        .done();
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
    boolean stored = request.digit(2) <= 1 && module.storeProtocol(request.digit(2) == 1);
    return stored ? request.done() : request.refused();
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
