package dev.multidrop.examples.check;

import dev.multidrop.core.BusException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import java.util.Optional;

/** Tests what is assumed of a relay module on Modbus, and tells which form it has. */
final class ModbusRelayExperiments {
  private static final int ARMED_COIL = 0x0104;
  private static final int TRIPPED_COIL = 0x010D;

  private final ModbusClient unit;
  private final Evidence evidence;

  ModbusRelayExperiments(ModbusClient unit, Evidence evidence) {
    this.unit = unit;
    this.evidence = evidence;
  }

  void run() throws BusException {
    evidence.test(Assumption.RELAY_WATCHDOG_COIL, this::watchdogCoil);
    evidence.test(Assumption.RELAY_MODBUS_READS, this::reads);
  }

  private void watchdogCoil() throws BusException {
    boolean armed = Evidence.ask(() -> unit.readCoils(ARMED_COIL, 1)).isPresent();
    boolean tripped = Evidence.ask(() -> unit.readCoils(TRIPPED_COIL, 1)).isPresent();
    evidence.otherForm(!armed, "WATCHDOG_COIL_UNREADABLE");
    evidence.found(
        Finding.Result.of(tripped),
        "The coil that tells of a trip " + (tripped ? "can" : "cannot") + " be read by itself.");
  }

  private void reads() throws BusException {
    Optional<Bits> eight = Evidence.ask(() -> unit.readCoils(0, 8));
    boolean silent = false;
    try {
      unit.readInputRegisters(0, 1);
    } catch (RefusedException | NoReplyException e) {
      silent = e.isSilence();
    }
    boolean eighthIsOn = eight.filter(coils -> coils.get(7)).isPresent();
    evidence.otherForm(eight.isPresent(), "EIGHT_COILS");
    evidence.otherForm(silent, "FUNCTION_04_UNANSWERED");
    evidence.found(
        Finding.Result.of(!eighthIsOn),
        eighthIsOn ? "An eighth coil is on, as if it had eight relays." : "It shows seven relays.");
  }
}
