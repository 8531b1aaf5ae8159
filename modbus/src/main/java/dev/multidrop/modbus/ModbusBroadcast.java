package dev.multidrop.modbus;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.modbus.internal.ModbusFraming;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;

/**
 * Writes to every Modbus device on a line at once (unit 0). Nobody replies, so nothing confirms
 * that a device acted. Each write is sent once. On Modbus TCP it goes to unit 0, which most
 * gateways pass on as a broadcast and a device of its own may take as meant for it; any answer is
 * dropped. Safe from any thread.
 */
public final class ModbusBroadcast {
  private final Bus bus;

  private ModbusBroadcast(Bus bus) {
    this.bus = bus;
  }

  /**
   * {@return a broadcaster} Nothing is sent.
   *
   * @param bus the line
   */
  public static ModbusBroadcast of(Bus bus) {
    return new ModbusBroadcast(requireNonNull(bus, "bus"));
  }

  /**
   * Switches one coil (function 05).
   *
   * @param address 0 to 65535
   * @param on the new state
   * @throws BusException if the frame cannot be sent
   */
  public void writeCoil(int address, boolean on) throws BusException {
    send(new WriteSingleCoil(address, on));
  }

  /**
   * Writes one holding register (function 06).
   *
   * @param address 0 to 65535
   * @param value -32768 to 65535
   * @throws BusException if the frame cannot be sent
   */
  public void writeRegister(int address, int value) throws BusException {
    send(new WriteSingleRegister(address, value));
  }

  /**
   * Sends any write.
   *
   * @param write a request whose reply would carry no data
   * @throws BusException if the frame cannot be sent
   */
  public void send(ModbusRequest<Ack> write) throws BusException {
    bus.send(ModbusFraming.of(bus).unanswered(0, write.pdu(), write.toString()));
  }
}
