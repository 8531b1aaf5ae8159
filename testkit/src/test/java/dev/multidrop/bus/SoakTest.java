package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random calls on a faulty line, each checked against the simulator's truth. Every value is used
 * once, so any stale or foreign reply shows. {@code -Dsoak.exchanges=1000000} runs the long form.
 */
class SoakTest {
  private static final int EXCHANGES = Integer.getInteger("soak.exchanges", 40_000);
  private static final long SEED = Long.getLong("soak.seed", 1);
  private static final Duration TIMEOUT = ofMillis(100);

  /** Any mix of these keeps a reply within the late-reply window. */
  private static final List<Fault> FAULTS =
      List.of(
          Fault.dropRequest(),
          Fault.dropReply(),
          Fault.offline(),
          Fault.unplugged(),
          Fault.delay(ofMillis(70)),
          Fault.delay(ofMillis(120)),
          Fault.damage(),
          Fault.cutShort(1),
          Fault.cutShort(4),
          Fault.split(8, ofMillis(15)),
          Fault.junkBefore(Bytes.of(0)),
          Fault.junkBefore(Bytes.hex("01 03 3E")),
          Fault.junkAfter(Bytes.of(0)),
          Fault.junkAfter(Bytes.hex("21 02")),
          Fault.foreignFrame(),
          Fault.babble(ofMillis(30)),
          Fault.addressClash());

  /** A DCON module with its checksum on: one input, one output and one setting. */
  private static final class Module extends SimulatedDevice {
    private final String address;
    volatile String input = "";
    volatile String written = "";
    final AtomicLong writes = new AtomicLong();

    Module(int address) {
      this.address = DconCodec.hex(address);
    }

    @Override
    protected boolean isAddressedBy(Bytes frame) {
      return DconCodec.decode(frame, Checksum.ON)
          .filter(text -> text.startsWith(address, 1))
          .isPresent();
    }

    @Override
    protected Bytes respond(Bytes frame) {
      String command = DconCodec.decode(frame, Checksum.ON).orElseThrow();
      if (command.startsWith("@") || command.startsWith("~")) {
        written = command.substring(3);
        writes.incrementAndGet();
      }
      return DconCodec.encode(
          switch (command.charAt(0)) {
            case '#' -> ">" + input;
            case '$' -> "!" + address + input;
            case '@' -> ">";
            default -> "!" + address;
          },
          Checksum.ON);
    }
  }

  private final SimulatedLine line = SimulatedLine.withManualClock(LineSettings.of(115_200));
  private final List<RegisterMapDevice> units =
      IntStream.rangeClosed(1, 3).mapToObj(unit -> line.add(new RegisterMapDevice(unit))).toList();
  private final List<Module> modules =
      IntStream.rangeClosed(1, 3).mapToObj(address -> line.add(new Module(address))).toList();
  private final SplittableRandom random = new SplittableRandom(SEED);
  private int serial;
  private int choice;
  private long succeeded;
  private long failed;

  @ParameterizedTest(name = "adapter echoes: {0}")
  @ValueSource(booleans = {false, true})
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void noWrongValueNoFalseDoneNoDoubleWriteAndNoHang(boolean echoes) throws BusException {
    try (Bus bus = Bus.builder(line).replyTimeout(TIMEOUT).open()) {
      // Slow devices give a late reply more chances to land in the next exchange.
      Stream.concat(units.stream(), modules.stream())
          .forEach(device -> device.setTurnaround(ofMillis(20)));
      AtomicLong exchanges = new AtomicLong();
      bus.addListener(exchange -> exchanges.addAndGet(exchange.sent().isEmpty() ? 0 : 1));
      if (echoes) {
        line.inject(Fault.echo());
      }
      // A dead device behind an undeclared echo on the very first write is a documented limit.
      readRegisters(bus, 1);
      List<ActiveFault> faults =
          FAULTS.stream()
              .map(fault -> line.inject(fault.atRate(0.11 / FAULTS.size(), random.nextLong())))
              .toList();

      while (exchanges.get() < EXCHANGES / 2) {
        long start = line.clock().nanoTime();
        oneCall(bus);
        assertThat(line.clock().nanoTime() - start)
            .as("the call's time")
            .isLessThan(TIMEOUT.multipliedBy(7).toNanos());
      }

      long strikes = faults.stream().mapToLong(ActiveFault::strikes).sum();
      System.out.printf(
          Locale.ROOT,
          "Soak, echo %s: %d exchanges, %d faults, %d calls right, %d failed%n",
          echoes,
          exchanges.get(),
          strikes,
          succeeded,
          failed);
      assertThat(faults).allMatch(fault -> fault.strikes() > 0);
      assertThat(strikes).isGreaterThanOrEqualTo(exchanges.get() / 10);
      assertThat(failed).isBetween(1L, succeeded / 10);
    } catch (AssertionError e) {
      throw new AssertionError("call " + serial + " went wrong after\n" + line.traffic(), e);
    }
  }

  private void oneCall(Bus bus) {
    // Half of the calls repeat the one before, whose late reply would then fit.
    choice = random.nextBoolean() ? choice : random.nextInt(3 * 9);
    int address = 1 + choice % 3;
    RegisterMapDevice unit = units.get(address - 1);
    Module module = modules.get(address - 1);
    ModbusClient modbus = ModbusClient.of(bus, address);
    DconClient dcon = DconClient.of(bus, address, Checksum.ON);
    String text = Integer.toString(1_000_000 + ++serial);
    // Writes repeat, so that one write's late confirmation could pass for the next one's.
    int value = 1 + random.nextInt(2);
    BooleanSupplier stored = () -> unit.holdingRegisters(0, 1).unsigned(0) == value;
    unit.setHoldingRegisters(0, Registers.of(0));
    module.input = text;
    switch (choice / 3) {
      case 0, 1 -> readRegisters(bus, address);
      case 2 -> check(text, () -> dcon.execute(Frames.analogInput()));
      case 3 -> check(text, () -> dcon.execute(DconCommands.readName()));
      case 4 -> checkWrite(unit::writeCount, stored, () -> modbus.writeRegister(0, value));
      case 5 ->
          checkWrite(unit::writeCount, stored, () -> modbus.writeRegisters(0, Registers.of(value)));
      case 6 -> checkWrite(unit::writeCount, stored, () -> modbus.maskWriteRegister(0, 0, value));
      case 7 ->
          checkWrite(
              module.writes::get,
              () -> module.written.equals(text),
              () -> dcon.execute(DconCommand.output("@AA" + text)));
      default ->
          checkWrite(
              module.writes::get,
              () -> module.written.equals(text),
              () -> dcon.execute(DconCommand.write("~AA" + text)));
    }
  }

  /** Some of the data is another unit's reply or this one's refusal. */
  private void readRegisters(Bus bus, int address) {
    Bytes decoy =
        Frames.rtu(
            random.nextBoolean()
                ? Bytes.of(1 + address % 3, 4, 4, 9, 9, 9, 9)
                : Bytes.of(address, 0x84, 2));
    Registers values = Registers.ofSigned32(serial, WordOrder.ABCD);
    Registers truth =
        random.nextBoolean() ? values : values.concat(Registers.ofBytes(decoy.concat(Bytes.of(0))));
    units.get(address - 1).setInputRegisters(0, truth);
    check(truth, () -> ModbusClient.of(bus, address).readInputRegisters(0, truth.size()));
  }

  private <T> void check(T truth, BusCall<T> read) {
    try {
      assertThat(read.call()).as("the value").isEqualTo(truth);
      succeeded++;
    } catch (BusException e) {
      noteFailure();
    }
  }

  private void checkWrite(LongSupplier writes, BooleanSupplier stored, BusAction write) {
    long before = writes.getAsLong();
    try {
      write.run();
      assertThat(writes.getAsLong() - before).as("writes applied when reported done").isEqualTo(1);
      assertThat(stored.getAsBoolean()).isTrue();
      succeeded++;
    } catch (BusException e) {
      assertThat(writes.getAsLong() - before)
          .as("writes applied after %s", e)
          .isLessThanOrEqualTo(e.outcomeUnknown() ? 1 : 0);
      noteFailure();
    }
  }

  /** Calls fail at once while reopening backs off, so time must pass for that to end. */
  private void noteFailure() {
    failed++;
    line.advance(ofMillis(random.nextInt(10)));
  }
}
