package dev.multidrop.devices.mmc.internal;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.devices.internal.RestartSigns;
import dev.multidrop.devices.mmc.MmcParameter;
import dev.multidrop.devices.mmc.ReadFunction;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;

/**
 * One facade's exchanges with its controller, and the rules that keep counts and scaling together.
 */
public final class Connection {
  /** A channel's unit and decimals, with their version and the upsets before they were got. */
  record Scaling(Block block, long version, long upsets) {}

  /** A read that is decoded by what an earlier one gave. */
  interface Dependent<B, T> {
    T read(B basis) throws BusException;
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

  /** Every write goes through here, so that none falls into another's step. */
  void change(BusAction exchanges) throws BusException {
    client.bus().withDevice(id, exchanges);
  }

  /**
   * Makes two reads that must agree, with no write of any facade in between. A retry may hide a
   * restart, which brings back what is in the EEPROM, so after one the first read is checked.
   */
  <B, T> T readBoth(BusCall<B> first, Dependent<B, T> second) throws BusException {
    return client
        .bus()
        .withDevice(
            id,
            () -> {
              long before = upsets();
              B basis = first.call();
              T value = second.read(basis);
              if (upsets() != before && !first.call().equals(basis)) {
                throw new BusException(
                    id
                        + ": its settings changed while a value was read; has it restarted? Read again.",
                    id,
                    false);
              }
              return value;
            });
  }

  Registers readHolding(int address, int count) throws BusException {
    return client.readHoldingRegisters(address, count);
  }

  Registers readLive(int address, int count) throws BusException {
    return options.function() == ReadFunction.HOLDING_REGISTERS
        ? readHolding(address, count)
        : client.readInputRegisters(address, count);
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
    Memory.Stamp now = now();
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
    Memory.Stamp now = now();
    Block block = memory.scaling(channel, now, options.cacheTime());
    if (block == null) {
      block = read(channel, MmcParameter.UNIT, MmcParameter.DECIMALS);
      memory.offer(block, now, version);
    }
    return new Scaling(block, version, now.upsets());
  }

  boolean stillHolds(Scaling scaling) {
    return memory.holds(scaling.block().channel(), scaling.version())
        && upsets() == scaling.upsets();
  }

  /** Reads scaled counts without holding up writers, unless the scaling comes into doubt. */
  <T> T readScaled(int channel, Dependent<Block, T> reader) throws BusException {
    Scaling scaling = scaling(channel);
    T value = reader.read(scaling.block());
    return stillHolds(scaling) ? value : readInStep(channel, reader);
  }

  <T> T readInStep(int channel, Dependent<Block, T> reader) throws BusException {
    return readBoth(() -> fresh(channel, MmcParameter.UNIT, MmcParameter.DECIMALS), reader);
  }

  private long upsets() {
    return RestartSigns.count(client.bus(), id);
  }

  private Memory.Stamp now() {
    return new Memory.Stamp(client.bus().clock().nanoTime(), upsets());
  }
}
