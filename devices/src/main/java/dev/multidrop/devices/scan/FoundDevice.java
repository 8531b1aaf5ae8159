package dev.multidrop.devices.scan;

import dev.multidrop.core.Bus;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LineSettings;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.devices.Device;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.ex9000.Protocol;
import dev.multidrop.devices.ex9000.RtdModel;
import java.util.Optional;

/** Something that answered a scan. Immutable. */
public final class FoundDevice {
  private final Probe probe;
  private final LineSettings settings;
  private final Identity identity;

  FoundDevice(Probe probe, LineSettings settings, Identity identity) {
    this.probe = probe;
    this.settings = settings;
    this.identity = identity;
  }

  /** {@return its name in statistics and errors} */
  public DeviceId id() {
    return probe.id();
  }

  /** {@return the protocol that it answered in} */
  public Protocol protocol() {
    return probe.protocol();
  }

  /** {@return the address that it answered at} */
  public int address() {
    return probe.address();
  }

  /** {@return the DCON checksum setting that it answered with; empty on Modbus} */
  public Optional<Checksum> checksum() {
    return protocol() == Protocol.DCON ? Optional.of(probe.checksum()) : Optional.empty();
  }

  /** {@return the line settings that it answered at} */
  public LineSettings settings() {
    return settings;
  }

  /**
   * {@return whether its replies were garbled, which most likely means two devices on one address}
   */
  public boolean isLikelyAddressClash() {
    return identity.garbled();
  }

  /** {@return the model, if the replies leave no doubt} */
  public Optional<Model> model() {
    return Optional.ofNullable(identity.model());
  }

  /** {@return the name that a DCON module has stored, which anyone may have set} */
  public Optional<String> name() {
    return Optional.ofNullable(identity.name());
  }

  /** {@return a DCON module's firmware version} */
  public Optional<String> firmware() {
    return Optional.ofNullable(identity.firmware());
  }

  /** {@return in words, why the model is not known or what else matters; may be empty} */
  public String remark() {
    return identity.remark();
  }

  /**
   * {@return a facade of the type that the {@link Model} names; empty if that is not known} Nothing
   * is sent.
   *
   * @param bus the line, opened at this device's baud rate
   * @throws IllegalArgumentException if the bus has another baud rate
   */
  public Optional<Device> facade(Bus bus) {
    if (bus.settings().baudRate() != settings.baudRate()) {
      throw new IllegalArgumentException(
          id() + " is at " + settings + ", but the bus is at " + bus.settings());
    }
    int address = address();
    Checksum checksum = probe.checksum();
    return model()
        .map(
            model ->
                switch (model) {
                  case EX_9017 -> Ex9017.dcon(bus, address, checksum);
                  case EX_9033, EX_9033P, EX_9036, EX_9036P, EX_9015 ->
                      RtdModule.dcon(bus, address, RtdModel.valueOf(model.name()), checksum);
                  case EX_9067D ->
                      protocol() == Protocol.DCON
                          ? Ex9067D.dcon(bus, address, checksum)
                          : Ex9067D.modbus(bus, address);
                  case MMC -> MmcController.modbus(bus, address);
                });
  }

  /** {@return text such as {@code Modbus device 4 at 9600 8N1: MMC}} */
  @Override
  public String toString() {
    return id()
        + " at "
        + settings
        + (probe.checksum() == Checksum.ON ? " with checksum: " : ": ")
        + model().map(Model::toString).orElse("unidentified")
        + (remark().isEmpty() ? "" : " (" + remark() + ")");
  }
}
