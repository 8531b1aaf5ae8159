package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.modbus.ModbusClient;
import java.time.Duration;
import java.util.Optional;

/** The host watchdog of a relay module on Modbus. */
final class ModbusWatchdog extends BaseModbusModule implements WatchdogDetails {
  private static final int ENABLED_COIL = 0x0104;
  private static final int TRIPPED_COIL = 0x010D;
  private static final int TIMEOUT_REGISTER = 0x01E8;

  /** "Host OK" is a read of no registers at 0x3038, and is not answered. */
  private static final int HOST_OK_FUNCTION = 3;

  private static final Bytes HOST_OK = Bytes.of(0x30, 0x38, 0x00, 0x00);

  private final OptionalRead<Boolean> enabledCoil;
  private final Arming arming;

  ModbusWatchdog(ModbusClient client) {
    super(client);
    arming = Arming.of(client.bus(), client.unit());
    enabledCoil =
        new OptionalRead<>(
            () -> client.readCoils(ENABLED_COIL, 1).get(0),
            () -> client.readCoils(TRIPPED_COIL, 1));
  }

  @Override
  public Optional<Checksum> checksum() {
    return Optional.empty();
  }

  @Override
  public void arm(Duration timeout) throws BusException {
    int tenths = Tenths.of(timeout);
    bus()
        .withDevice(
            id(),
            () -> {
              client.writeRegister(TIMEOUT_REGISTER, tenths);
              long before = bus().clock().nanoTime();
              client.writeCoil(ENABLED_COIL, true);
              arming.armed(before, timeout);
            });
  }

  @Override
  public void disarm() throws BusException {
    arming.disarmed();
    client.writeCoil(ENABLED_COIL, false);
  }

  @Override
  public Status status() throws BusException {
    int tenths = client.readHoldingRegisters(TIMEOUT_REGISTER, 1).unsigned(0);
    // The trip is read last: one in between must not look like a watchdog that is off.
    Optional<Boolean> enabled = enabledCoil.get();
    boolean tripped = isTripped();
    return new Status(
        enabled.orElse(arming.isArmed() && !tripped), tripped, Tenths.toDuration(tenths));
  }

  @Override
  public boolean isTripped() throws BusException {
    boolean tripped = client.readCoils(TRIPPED_COIL, 1).get(0);
    if (tripped) {
      arming.mayHaveTripped(bus().clock().nanoTime());
    }
    return tripped;
  }

  @Override
  public void clearTrip() throws BusException {
    arming.mayHaveTripped(bus().clock().nanoTime());
    client.writeCoil(TRIPPED_COIL, true);
  }

  @Override
  public void feed() throws BusException {
    client.rawWithoutReply(HOST_OK_FUNCTION, HOST_OK);
  }

  @Override
  public boolean tellsIfArmed() {
    return !enabledCoil.isLacking();
  }

  @Override
  public boolean takeResetFlag() {
    return false;
  }

  @Override
  public String toString() {
    return "host watchdog of " + id();
  }
}
