package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets the line when two threads never stop asking for it. A poll reads register 1. */
class OrderOfCallsTest extends OnASimulatedLine {
  /** Returns the requests as a string, with "d" for a direct call and "P" for a poll. */
  private String order() {
    return line.traffic().requests().stream()
        .map(frame -> frame.word(2) == 1 ? "P" : "d")
        .collect(Collectors.joining());
  }

  @Test
  void aPollGivesWayEightTimesAndThenQueuesLikeADirectCall() throws BusException {
    addUnit(1);
    Bus bus = bus();
    callWithoutEnd(bus, () -> read(bus, 1, 0));
    callWithoutEnd(bus, () -> read(bus, 1, 0));
    try (Poller poller = Poller.start(bus)) {
      poller.poll("poll", ofMillis(1), () -> read(bus, 1, 1));
      line.advance(ofSeconds(1));

      assertThat(order()).matches("(d{8,10}P){10,}d*");
    }
  }

  @ParameterizedTest(name = "the poll reserves the device: {0}")
  @ValueSource(booleans = {false, true})
  void aPollNeitherStarvesNorComesBetweenTheStepsOnItsDevice(boolean reserves) throws BusException {
    addUnit(1);
    Bus bus = bus();
    BusAction twelveSteps =
        () -> {
          for (int i = 0; i < 12; i++) {
            read(bus, 1, 0);
          }
        };
    callWithoutEnd(bus, () -> bus.withDevice(ModbusClient.idOf(1), twelveSteps));
    callWithoutEnd(bus, () -> bus.withDevice(ModbusClient.idOf(1), twelveSteps));
    try (Poller poller = Poller.start(bus)) {
      poller.poll(
          "poll",
          ofMillis(1),
          () ->
              reserves
                  ? bus.withDevice(ModbusClient.idOf(1), () -> read(bus, 1, 1))
                  : read(bus, 1, 1));
      line.advance(ofSeconds(3));

      assertThat(order()).matches("((d{12})+P){3,}d*");
    }
  }

  @Test
  void aPollStaysOutWhileTheStepsOnItsDeviceWaitForALateReply() throws BusException {
    addUnit(1).setInputRegisters(1, Registers.of(7));
    Bus bus = bus(builder -> builder.retries(1));
    ModbusClient client = ModbusClient.of(bus, 1);
    try (Poller poller = Poller.start(bus)) {
      bus.withDevice(
          client.id(),
          () -> {
            line.inject(Fault.dropReply().once());
            read(bus, 1, 0);
            poller.poll("poll", ofSeconds(10), () -> client.readInputRegisters(1, 1));
            read(bus, 1, 0);
          });
      line.advance(ofSeconds(1));

      assertThat(order()).isEqualTo("dddP");
    }
  }
}
