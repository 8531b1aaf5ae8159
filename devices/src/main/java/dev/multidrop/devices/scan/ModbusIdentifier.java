package dev.multidrop.devices.scan;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.internal.mmc.MmcAddresses;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import java.util.Map;

/**
 * Works out a Modbus unit's model. None has an identity register, so the evidence is the shape of
 * the whole map. The analog and RTD modules have too little of one to be told from other devices.
 */
final class ModbusIdentifier {
  /** Coil 7 may be padding that the module lets be read, but coil 8 would be a larger module's. */
  private static final int BEYOND_THE_RELAYS = 8;

  private static final int MMC_LOW_LIMIT = 0x2B;
  private static final int MMC_LAST_ALARM = 0x10F8;
  private static final int MMC_LIVE_BLOCK = 0x1130;

  /** The greatest value of Hout, Run, Type, Cut, Unit, Dp, Act, FiLt, PTME and EROP, by address. */
  private static final Map<Integer, Integer> MMC_MAXIMA =
      Map.of(
          0x03, 1000, 0x05, 7, 0x24, 13, 0x27, 3, 0x28, 2, 0x29, 3, 0x2A, 1, 0x2D, 999, 0x2E, 1,
          0x2F, 3);

  private final ModbusClient client;

  ModbusIdentifier(ModbusClient client) {
    this.client = client;
  }

  Identity identify() throws BusException {
    if (isMmc()) {
      return Identity.of(Model.MMC);
    }
    return isRelayModule()
        ? Identity.of(Model.EX_9067D)
        : Identity.unknown("Modbus does not tell the model");
  }

  /** The first channel's codes are all the manual's, and the alarm and live blocks are there. */
  private boolean isMmc() throws BusException {
    return client.unit() <= MmcAddresses.UNITS
        && Questions.ask(() -> client.readHoldingRegisters(0, 104))
            .filter(ModbusIdentifier::isMmcChannel)
            .isPresent()
        && Questions.ask(() -> client.readHoldingRegisters(MMC_LAST_ALARM, 6)).isPresent()
        && Questions.ask(() -> client.readInputRegisters(MMC_LIVE_BLOCK, 5)).isPresent();
  }

  private static boolean isMmcChannel(Registers channel) {
    return MMC_MAXIMA.entrySet().stream()
            .allMatch(most -> channel.unsigned(most.getKey()) <= most.getValue())
        && channel.signed(MMC_LOW_LIMIT) < channel.signed(MMC_LOW_LIMIT + 1);
  }

  /**
   * It has the three blocks of seven coils with nothing between them, and the watchdog's coils and
   * register.
   */
  private boolean isRelayModule() throws BusException {
    Ex9067D relays = Ex9067D.modbus(client.bus(), client.unit());
    return Questions.ask(relays::readAll).isPresent()
        && Questions.ask(relays::safeValue).isPresent()
        && Questions.ask(relays::powerOnValue).isPresent()
        && Questions.ask(relays.watchdog()::status).isPresent()
        && Questions.ask(() -> client.readCoils(BEYOND_THE_RELAYS, 1)).isEmpty();
  }
}
