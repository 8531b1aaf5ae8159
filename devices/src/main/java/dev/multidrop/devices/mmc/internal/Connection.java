package dev.multidrop.devices.mmc.internal;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.ReadFunction;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;

/**
 * One facade's exchanges with its controller, and the rules that keep counts and scaling together.
 */
public final class Connection {
  /**
   * A channel's unit and decimals, and the version of them that was current before they were got.
   */
  record Scaling(Block block, long version) {}

  interface Decoder<T> {
    T read(Block scaling) throws BusException;
  }

  private final ModbusClient client;
  private final DeviceId id;
  private final Options options;
  private final Memory memory;

  public Connection(ModbusClient client, Options options) {
    this.client = client;
    this.id = client.id();
    this.options = options;
    this.memory = Memory.of(client.bus(), client.unit());
  }

  public ModbusClient client() {
    return client;
  }

  public DeviceId id() {
    return id;
  }

  public Options options() {
    return options;
  }

  Memory memory() {
    return memory;
  }

  /** Runs exchanges with no write of any facade in between. */
  <T> T step(BusCall<T> exchanges) throws BusException {
    return client.bus().withDevice(id, () -> watched(exchanges));
  }

  /** Every write goes through here, so that none falls into another's step. */
  public void change(BusAction exchanges) throws BusException {
    step(
        () -> {
          exchanges.run();
          return true;
        });
  }

  Registers readHolding(int address, int count) throws BusException {
    return watched(() -> client.readHoldingRegisters(address, count));
  }

  Registers readLive(int address, int count) throws BusException {
    return options.function() == ReadFunction.HOLDING_REGISTERS
        ? readHolding(address, count)
        : watched(() -> client.readInputRegisters(address, count));
  }

  Block read(int channel, MmcParameter<?> from, MmcParameter<?> to) throws BusException {
    int count = to.address() - from.address() + 1;
    return new Block(
        id, channel, from.address(), readHolding(RegisterMap.address(channel, from), count));
  }

  /** Reads afresh all that counts depend on. Call it inside a step. */
  Block setup(int channel) throws BusException {
    return fresh(channel, MmcParameter.INPUT_TYPE, MmcParameter.TIME_BASE);
  }

  /** Reads a range that includes the scaling, and tells the cache. Call it inside a step. */
  Block fresh(int channel, MmcParameter<?> from, MmcParameter<?> to) throws BusException {
    long now = now();
    Block block = read(channel, from, to);
    memory.refresh(block.scaling(), now);
    return block;
  }

  /**
   * The cached scaling, or a new one. Use it only if it {@link #stillHolds} once the counts are
   * read.
   */
  Scaling scaling(int channel) throws BusException {
    long version = memory.version(channel);
    long now = now();
    Block block = memory.scalingSince(channel, now - options.cacheTime().toNanos());
    if (block == null) {
      block = read(channel, MmcParameter.UNIT, MmcParameter.DECIMALS);
      memory.offer(block, now, version);
    }
    return new Scaling(block, version);
  }

  boolean stillHolds(Scaling scaling) {
    return memory.holds(scaling.block().channel(), scaling.version());
  }

  /** Reads scaled counts without holding up writers, unless one of them rescales meanwhile. */
  <T> T readScaled(int channel, Decoder<T> reader) throws BusException {
    Scaling scaling = scaling(channel);
    T value = reader.read(scaling.block());
    return stillHolds(scaling) ? value : readInStep(channel, reader);
  }

  <T> T readInStep(int channel, Decoder<T> reader) throws BusException {
    return step(() -> reader.read(fresh(channel, MmcParameter.UNIT, MmcParameter.DECIMALS)));
  }

  private <T> T watched(BusCall<T> exchanges) throws BusException {
    try {
      return exchanges.call();
    } catch (NoReplyException | LinkDownException e) {
      // It may have lost power, and come back with the scaling that is in its EEPROM.
      memory.forgetScaling();
      throw e;
    }
  }

  private long now() {
    return client.bus().clock().nanoTime();
  }
}
