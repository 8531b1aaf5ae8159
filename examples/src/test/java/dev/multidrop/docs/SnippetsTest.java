package dev.multidrop.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.poll.Poll;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.core.poll.Sample;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.ReplyShape;
import dev.multidrop.devices.AnalogInputs;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.ex9000.ChannelSet;
import dev.multidrop.devices.scan.BusScan;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.devices.watchdog.OnClose;
import dev.multidrop.devices.watchdog.WatchdogKeeper;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.ReadPlanner;
import dev.multidrop.modbus.RegisterRange;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.junit.MultidropExtension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The code that the docs show, at work. */
@ExtendWith(MultidropExtension.class)
class SnippetsTest {
  @Test
  void aBusWithSettings(SimulatedLine transport) throws BusException {
    try (Bus bus = Bus.builder(transport).replyTimeout(Duration.ofMillis(200)).retries(0).open()) {
      assertThatThrownBy(() -> Ex9017.dcon(bus, 1).read(0))
          .hasMessageStartingWith("DCON device 01, command $012: no reply within 200 ms.");
    }
  }

  @Test
  void anyModbusDevice(SimulatedLine line, Bus bus) throws BusException {
    var device = line.add(new RegisterMapDevice(17));
    device.setInputRegisters(
        0, Registers.of(230).concat(Registers.ofFloat32(49.9f, WordOrder.CDAB)));
    device.setHoldingRegisters(0x24, Registers.of(0, 0));

    ModbusClient meter = ModbusClient.of(bus, 17);
    Registers values = meter.readInputRegisters(0, 3);
    int volts = values.unsigned(0);
    float hertz = values.float32(1, WordOrder.CDAB);
    meter.writeRegisters(0x24, Registers.ofSigned32(-5, WordOrder.ABCD));

    List<RegisterRange> reads = ReadPlanner.of(bus).plan(0, 3, 4, 200, 207);

    assertThat(volts).isEqualTo(230);
    assertThat(hertz).isEqualTo(49.9f);
    assertThat(device.holdingRegisters(0x24, 2)).isEqualTo(Registers.of(-1, -5));
    assertThat(reads).containsExactly(new RegisterRange(0, 5), new RegisterRange(200, 8));
  }

  @Test
  void anyDconModule(SimulatedLine line, Bus bus) throws BusException {
    line.add(new ScriptedDevice().expect("$05L0", "!012300").expect("#052", "!0500103"));

    DconClient module = DconClient.of(bus, 0x05);
    String reply = module.raw("$AAL0");
    DconCommand<Integer> readCounter =
        DconCommand.read("#AA2", ReplyShape.addressed('!', 5, 5), Integer::parseInt);
    int count = module.execute(readCounter);

    assertThat(reply).isEqualTo("!012300");
    assertThat(count).isEqualTo(103);
  }

  @Test
  void polling(SimulatedLine line, Bus bus) {
    line.add(SimulatedEx9017.dcon(1)).setVoltage(0, 2.5);
    var module = line.add(SimulatedEx9067D.modbus(3));
    Ex9017 inputs = Ex9017.dcon(bus, 1);
    Ex9067D relays = Ex9067D.modbus(bus, 3);
    List<Sample<List<Reading>>> history = new CopyOnWriteArrayList<>();

    try (Poller poller = Poller.start(bus)) {
      Poll<List<Reading>> levels =
          poller.poll("levels", Duration.ofMillis(500), inputs::readAll, history::add);
      poller.submit(() -> relays.set(0, true)).join();
      line.advance(Duration.ofSeconds(5));
      Optional<Sample<List<Reading>>> fresh = levels.latest(Duration.ofSeconds(2));

      assertThat(fresh.orElseThrow().value().get(0).value()).isEqualTo(2.5);
    }
    assertThat(history).hasSizeGreaterThanOrEqualTo(10);
    assertThat(module.isOn(0)).isTrue();
  }

  @Test
  void keepingAWatchdog(SimulatedLine line, Bus bus) throws BusException, InterruptedException {
    var module = line.add(SimulatedEx9067D.modbus(3));
    Ex9067D relays = Ex9067D.modbus(bus, 3);
    AtomicInteger cycles = new AtomicInteger();
    BooleanSupplier running = () -> cycles.incrementAndGet() <= 30;
    BusAction control = () -> relays.set(0, true);

    WatchdogKeeper keeper =
        WatchdogKeeper.builder(Duration.ofSeconds(5)).add(relays.watchdog()).start();
    try {
      while (running.getAsBoolean()) {
        control.run();
        keeper.checkIn();
        bus.clock().sleep(Duration.ofSeconds(1));
      }
      relays.setAll(ChannelSet.NONE);
      keeper.close(OnClose.DISARM);
    } finally {
      keeper.close(OnClose.FALL_SAFE);
    }

    line.advance(Duration.ofMinutes(1));
    assertThat(module.watchdogTrips()).isZero();
  }

  @Test
  void scanning(SimulatedLine line, Bus bus) throws BusException {
    line.add(SimulatedEx9017.dcon(1)).setVoltage(0, 2.5);
    List<Reading> readings = new ArrayList<>();

    for (FoundDevice found : BusScan.of(bus).addresses(1, 8).run()) {
      if (found.facade(bus).orElse(null) instanceof AnalogInputs inputs) {
        readings.addAll(inputs.readAll());
      }
    }

    assertThat(readings).hasSize(8).startsWith(Reading.of(2.5, Unit.VOLT));
  }

  @Test
  void injectingFaults(SimulatedLine line, Bus bus) throws BusException {
    var inputs = line.add(SimulatedEx9017.dcon(1));
    inputs.setVoltage(0, 2.635);
    line.inject(Fault.echo());
    ActiveFault late = line.inject(inputs, Fault.delay(Duration.ofMillis(700)).once());

    assertThat(Ex9017.dcon(bus, 1).read(0).value()).isEqualTo(2.635);
    assertThat(late.strikes()).isEqualTo(1);
    assertThat(line.traffic().requests()).contains(Bytes.ascii("#010\r"));
  }
}
